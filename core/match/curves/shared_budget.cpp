#include "core/match/curves/shared_budget.h"

#include "core/dsp/parallel.h"
#include "core/match/curves/line_merger.h"

namespace wavematch {

std::vector<Index> sharePoints(const std::vector<CurveTargets>& curves, Index total, double leastGain) {
  std::vector<std::vector<double>> gains(curves.size());
  forEachInParallel(std::ssize(curves), [&](Index i) { gains[i] = gainsOfPoints(curves[i]); });
  std::vector<std::pair<double, Index>> offers;
  for (Index i = 0; i < std::ssize(curves); ++i) {
    for (const double gain : gains[i]) {
      if (gain > leastGain) {
        offers.emplace_back(gain, i);
      }
    }
  }
  const Index spare = std::clamp<Index>(total - std::ssize(curves), 0, std::ssize(offers));
  std::ranges::nth_element(offers, offers.begin() + spare, std::greater());
  std::vector<Index> counts(curves.size(), 1);
  for (const auto& offer : std::span(offers).first(spare)) {
    ++counts[offer.second];
  }
  return counts;
}

}  // namespace wavematch
