#include "core/dsp/moving_mean.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/dsp/units.h"

namespace wavematch {
namespace {

std::vector<double> slopedMeanOf(const std::vector<double>& values, double steps) {
  const Index count = std::ssize(values);
  const Index margin = nearestWhole(steps / 2) + 2;
  std::vector<double> sums(count + 2 * margin + 1);
  for (Index i = -margin; i < count + margin; ++i) {
    const Index end = std::clamp<Index>(i, 0, count - 1);
    sums[i + margin + 1] =
        sums[i + margin] + 2 * values[end] - values[std::clamp<Index>(2 * end - i, 0, count - 1)];
  }
  const double reach = (steps - 1) / 2;
  const auto whole = static_cast<Index>(std::floor(reach));
  const double fraction = reach - whole;
  std::vector<double> means(count);
  for (Index i = 0; i < count; ++i) {
    const double* const here = &sums[i + margin];
    means[i] = ((1 - fraction) * (here[whole + 1] - here[-whole]) +
                fraction * (here[whole + 2] - here[-whole - 1])) /
               steps;
  }
  return means;
}

}  // namespace

std::vector<double> movingMean(const std::vector<double>& values, double steps, MeanEnds ends) {
  if (values.empty()) {
    return {};
  }
  std::vector<double> means = slopedMeanOf(values, steps);
  if (ends == MeanEnds::Sloped) {
    return means;
  }
  const auto reach = static_cast<Index>(std::ceil((steps - 1) / 2));
  if (2 * reach >= std::ssize(values)) {
    std::ranges::fill(means, std::reduce(values.begin(), values.end()) / std::ssize(values));
  } else {
    std::fill_n(means.begin(), reach, means[reach]);
    std::fill_n(means.rbegin(), reach, means.rbegin()[reach]);
  }
  return means;
}

}  // namespace wavematch
