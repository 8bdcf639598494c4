#include "core/match/partials/twin_lines.h"

#include <algorithm>
#include <numeric>

namespace wavematch {
namespace {

constexpr std::size_t kMostTwins = 3;
// Any slower may be the side bands of a tremolo, and is cheap to follow.
constexpr Hertz kSlowestTwinBeat = 7.5;
constexpr Hertz kNarrowestTwin = 2;     // To each side...
constexpr double kWanderOfTwin = 4e-4;  // ...and so much of its frequency.
constexpr double kLeastShareOfTwins = 0.93;
constexpr double kLeastShareOfOne = 0.02;

}  // namespace

std::vector<Index> twinLinesIn(std::span<const float> power, double binsInHertz, Hertz frequency) {
  const Index reach = 1 + nearestWhole(binsInHertz * (kNarrowestTwin + kWanderOfTwin * frequency));
  const double total = std::reduce(power.begin(), power.end(), 0.0);
  std::vector<float> left(power.begin(), power.end());
  std::vector<Index> lines;
  double taken = 0;
  while (lines.size() < kMostTwins && !left.empty()) {
    const Index peak = std::ranges::max_element(left) - left.begin();
    const std::span<float> line(left.begin() + std::max<Index>(0, peak - reach),
                                left.begin() + std::min(std::ssize(left), peak + reach + 1));
    const double energy = std::reduce(line.begin(), line.end(), 0.0);
    const auto isNear = [&](Index other) {
      return std::abs(other - peak) < std::max(2.5 * reach, kSlowestTwinBeat * binsInHertz);
    };
    if (energy <= kLeastShareOfOne * total || std::ranges::any_of(lines, isNear)) {
      break;
    }
    std::ranges::fill(line, 0.0F);
    lines.push_back(peak);
    taken += energy;
  }
  std::ranges::sort(lines);
  return lines.size() > 1 && taken > kLeastShareOfTwins * total ? lines : std::vector<Index>();
}

}  // namespace wavematch
