#include "core/match/noise/noise_balance.h"

namespace wavematch {
namespace {

constexpr double kFaintestShareOfNoise =
    1e-10;  // The right channel's level is stored as a multiple of the left's.
constexpr double kStepsOfLikeness = 1e4;

struct RestSums {
  double left = 1e-100;
  double right = 1e-100;
  double common = 1e-100;
};

/// Each bin counts by the source's share of its sound, over that sound. So a faint tail counts as much as a
/// loud attack, as in the fit of the levels.
void addFrame(const LongFrame& frame, const std::vector<NoiseSource>& sources, std::span<RestSums> sums) {
  std::vector<float> powers;
  std::vector<float> heard = frame.tonal;
  for (const NoiseSource& source : sources) {
    powers.push_back(dot(source.gainsIn(frame), &source.powers[frame.firstStep]));
    for (Index bin = source.firstBin; bin < source.endBin(); ++bin) {
      heard[bin] += powers.back() * source.spectrum[bin - source.firstBin];
    }
  }
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const NoiseSource& source = sources[i];
    for (Index bin = source.firstBin; bin < source.endBin(); ++bin) {
      const double weight = powers[i] * source.spectrum[bin - source.firstBin] / square(heard[bin]);
      const StereoRest& rest = frame.rests[bin];
      sums[i] = {sums[i].left + weight * rest.left, sums[i].right + weight * rest.right,
                 sums[i].common + weight * rest.common};
    }
  }
}

}  // namespace

std::vector<NoiseBalance> balancesOf(const std::vector<NoiseSource>& sources, const NoiseEvidence& evidence) {
  std::vector<RestSums> sums(sources.size());
  for (const LongFrame& frame : evidence.frames) {
    addFrame(frame, sources, sums);
  }
  std::vector<NoiseBalance> balances;
  for (const RestSums& sum : sums) {
    const double share = std::max(sum.left / (sum.left + sum.right), kFaintestShareOfNoise);
    const double likeness = std::clamp(sum.common / std::sqrt(sum.left * sum.right), -1.0, 1.0);
    balances.push_back({std::sqrt(2 * share), std::sqrt(2 * (1 - share)),
                        std::round(kStepsOfLikeness * likeness) / kStepsOfLikeness});
  }
  return balances;
}

}  // namespace wavematch
