#include "core/match/noise/noise_spectra.h"

#include <limits>
#include <numeric>

#include "core/dsp/spline.h"

namespace wavematch {
namespace {

constexpr Decibels kDeepestStored = -80;
constexpr double kNegligibleLoss = 0.003;  // For each step that is saved.

/// The mean of the values over each of `count` equal steps.
std::vector<double> inSteps(std::span<const float> values, Index count) {
  std::vector<double> sums(values.size() + 1);
  std::inclusive_scan(values.begin(), values.end(), sums.begin() + 1, std::plus(), 0.0);
  const double width = static_cast<double>(values.size()) / count;
  std::vector<double> means(count);
  for (Index i = 0; i < count; ++i) {
    means[i] = std::max((valueBetween(sums, (i + 1) * width) - valueBetween(sums, i * width)) / width, 1e-30);
  }
  return means;
}

/// About how much the divergence grows if a spectrum has only `count` steps.
double lossIn(const NoiseSource& source, Index count) {
  const std::vector<double> means = inSteps(source.spectrum, count);
  const Index bins = std::ssize(source.spectrum);
  double loss = 0;
  for (Index bin = 0; bin < bins; ++bin) {
    const double ratio = means[(2 * bin + 1) * count / (2 * bins)] / source.spectrum[bin];
    loss += source.binShares[bin] * square(ratio - 1) / (ratio + 1);
  }
  return loss;
}

/// A spectrum's next coarser version.
struct Widening {
  Index count = 1;
  double loss = 0;
  double lossForEachSaved = std::numeric_limits<double>::infinity();
};

Widening wideningOf(const NoiseSource& source, Index count, double presentLoss) {
  if (count == 1) {
    return {};
  }
  const Index fewer = (count + 1) / 2;
  const double loss = lossIn(source, fewer);
  return {fewer, loss, (loss - presentLoss) / (count - fewer)};
}

}  // namespace

std::vector<std::vector<Decibels>> storedSpectraOf(const std::vector<NoiseSource>& sources, Index total) {
  std::vector<Index> counts;
  std::vector<Widening> offers;
  for (const NoiseSource& source : sources) {
    counts.push_back(std::ssize(source.spectrum));
    offers.push_back(wideningOf(source, counts.back(), 0));
  }
  for (Index excess = std::reduce(counts.begin(), counts.end()) - total; !offers.empty();) {
    const Index best = std::ranges::min_element(offers, {}, &Widening::lossForEachSaved) - offers.begin();
    if (counts[best] == 1 || (excess <= 0 && offers[best].lossForEachSaved > kNegligibleLoss)) {
      break;
    }
    excess -= counts[best] - offers[best].count;
    counts[best] = offers[best].count;
    offers[best] = wideningOf(sources[best], counts[best], offers[best].loss);
  }
  std::vector<std::vector<Decibels>> spectra;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    std::vector<double> powers = inSteps(sources[i].spectrum, counts[i]);
    std::ranges::transform(powers, powers.begin(), [highest = std::ranges::max(powers)](double power) {
      return std::max<Decibels>(nearestWhole(10 * std::log10(power / highest)), kDeepestStored);
    });
    spectra.push_back(std::move(powers));
  }
  return spectra;
}

}  // namespace wavematch
