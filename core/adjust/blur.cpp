#include "core/adjust/blur.h"

#include "core/adjust/noise_lines.h"
#include "core/adjust/typical_spectrum.h"

namespace wavematch {
namespace {

constexpr double kLeastBlur = 0.1;
constexpr double kReachOfSidePeak = 0.04;   // Of the harmonic's frequency.
constexpr double kMostRiseOfHarmonic = 30;  // In power.

}  // namespace

Note withBlurScaled(const Note& note, double factor) {
  const Region whole(note, {});
  const double gain = std::max(kLeastBlur, factor);
  const Note focused = withEachSide(note, [&](Note channel, Side) {
    for (NoiseBand& band : channel.noise.bands) {
      band = withLinesChanged(std::move(band), note, [gain](Index) { return gain; });
    }
    return channel;
  });
  const PartValues before = typicalPowersOf(note, whole);
  const PartValues after = typicalPowersOf(focused, whole);
  PartValues gains = gainsAlong(note, before, [](double) { return 1.0; });
  const Index count = std::ssize(before.harmonics);
  std::vector<double> lost(count);
  for (std::size_t i = 0; i < before.bands.size(); ++i) {
    const auto [low, high] = frequenciesOf(note.noise.bands[i], note);
    const auto indexAbove = [&](Hertz frequency) {
      return std::clamp<Index>(static_cast<Index>(frequency / note.cycle.frequency), 0, count);
    };
    for (Index k = indexAbove(low); k < indexAbove(high); ++k) {
      lost[k] += std::max(0.0, before.bands[i] - after.bands[i]) / (indexAbove(high) - indexAbove(low));
    }
  }
  for (std::size_t i = 0; i < note.resonances.size(); ++i) {
    const double ratio = note.resonances[i].frequency / note.cycle.frequency;
    if (const double k = std::round(ratio);
        k >= 1 && k <= count && std::abs(ratio / k - 1) < kReachOfSidePeak) {
      gains.resonances[i] = gain;
      lost[nearestWhole(k) - 1] += (1 - square(gain)) * before.resonances[i];
    }
  }
  for (Index k = 0; k < count; ++k) {
    gains.harmonics[k] =
        std::sqrt(std::min(kMostRiseOfHarmonic, 1 + lost[k] / (before.harmonics[k] + 1e-200)));
  }
  return withPartGains(focused, gains, 1, whole);
}

}  // namespace wavematch
