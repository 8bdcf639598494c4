#include "core/match/background/noise_floor.h"

#include <algorithm>
#include <numeric>

namespace wavematch {
namespace {

constexpr double kWidthOfFloor = 3;  // A ratio of powers, within which steady noise mostly stays.
constexpr double kRivalShare = 0.6;  // A lower plateau wins if it lasts this share of the longest.
constexpr double kShareOfSteady = 0.4;
constexpr double kReachOfMean = 2.5;  // To each side, as a ratio.

}  // namespace

NoiseFloor noiseFloorOf(std::vector<double> powers, Seconds step) {
  std::erase_if(powers, [](double power) { return !(power > 0); });
  if (powers.empty()) {
    return {};
  }
  std::ranges::sort(powers);
  std::vector<Index> counts(powers.size());
  for (Index i = 0, end = 0; i < std::ssize(powers); ++i) {
    while (end < std::ssize(powers) && powers[end] <= kWidthOfFloor * powers[i]) {
      ++end;
    }
    counts[i] = end - i;
  }
  const double enough = kRivalShare * std::ranges::max(counts);
  Index first =
      std::ranges::find_if(counts, [enough](Index count) { return count >= enough; }) - counts.begin();
  // That is the foot of the plateau, and its middle lies within one width.
  first = std::max_element(counts.begin() + first, counts.begin() + first + (counts[first] + 1) / 2) -
          counts.begin();
  const double middle = powers[first + counts[first] / 2];
  const auto low = std::ranges::lower_bound(powers, middle / kReachOfMean);
  const auto high = std::ranges::upper_bound(powers, middle * kReachOfMean);
  const double power = std::reduce(low, high) / (high - low);
  const bool steady = counts[first] >= kShareOfSteady * std::ssize(powers);
  return {power, counts[first] * step, steady ? power : std::min(power, powers[powers.size() / 20])};
}

std::vector<double> smoothedPowers(const std::vector<double>& powers, Index reach) {
  std::vector<double> means = powers;
  for (Index i = 0; i < std::ssize(powers); ++i) {
    double sum = 0;
    Index count = 0;
    for (Index near = std::max<Index>(0, i - reach); near <= std::min(std::ssize(powers) - 1, i + reach);
         ++near) {
      sum += std::max(0.0, powers[near]);
      count += powers[near] >= 0 ? 1 : 0;
    }
    means[i] = powers[i] < 0 ? powers[i] : sum / count;
  }
  return means;
}

}  // namespace wavematch
