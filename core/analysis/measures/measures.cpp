#include "core/analysis/measures/measures.h"

#include <limits>

#include "core/analysis/measures/conforming.h"
#include "core/dsp/infrasound.h"

namespace wavematch {
namespace {

Measures measure(const Signal& recording, const MelPowers& powers, Signal other) {
  if (peakOf(recording.samples) == 0) {
    constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
    return {kNone, kNone, kNone};
  }
  other = conformedTo(recording, std::move(other));
  other = withoutInfrasound(std::move(other));
  const MelPowers otherPowers = melPowers(other);
  return {matchOf(recording.samples, other.samples), meanGap(powers.values, otherPowers.values, kToneRange),
          meanGap(powers.totals(), otherPowers.totals(), kLevelRange)};
}

}  // namespace

Measures compare(const Signal& recording, Signal other) {
  const Signal audible = withoutInfrasound(recording);
  return measure(audible, melPowers(audible), std::move(other));
}

Measures compare(const Recording& recording, Signal other) {
  return measure(recording.signal, recording.mel, std::move(other));
}

Signal differenceOf(const Signal& recording, Signal other) {
  const Signal recorded = excerpt(resampled(recording, other.sampleRate), 0, other.frames());
  std::ranges::transform(recorded.samples, other.samples, other.samples.begin(), std::minus());
  return other;
}

Decibels matchOf(std::span<const float> recording, std::span<const float> other) {
  double error = 0;
#pragma omp simd reduction(+ : error)
  for (Index i = 0; i < std::ssize(recording); ++i) {
    error += square(recording[i] - other[i]);
  }
  const double energy = energyOf(recording);
  return 10 * std::log10(energy / std::max(error, 1e-12 * energy));
}

Decibels meanGap(std::span<const float> recording, std::span<const float> other, Decibels range) {
  return meanGapAbove(recording, other, peakOf(recording) * std::pow(10.0F, static_cast<float>(-range / 10)));
}

Decibels meanGapAbove(std::span<const float> recording, std::span<const float> other, float floor) {
  double sum = 0;
  Index heard = 0;
  for (Index i = 0; i < std::ssize(recording); ++i) {
    if (recording[i] > floor || other[i] > floor) {
      sum += std::abs(std::log(std::max(recording[i], floor) / std::max(other[i], floor)));
      ++heard;
    }
  }
  return heard == 0 ? 0 : 10 / std::numbers::ln10 * sum / heard;
}

}  // namespace wavematch
