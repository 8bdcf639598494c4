#include "core/analysis/measures.h"

#include <limits>

#include "core/dsp/infrasound.h"
#include "core/dsp/resample.h"

namespace wavematch {

Yardstick::Yardstick(Signal recording)
    : recording_(withoutInfrasound(std::move(recording))),
      energy_(energyOf(recording_.samples)),
      powers_(melPowers(recording_)) {}

Measures Yardstick::measure(Signal other) const {
  if (silent()) {
    constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
    return {kNone, kNone, kNone};
  }
  if (other.sampleRate != recording_.sampleRate) {
    other = resampled(other, recording_.sampleRate);
  }
  other.samples.resize(recording_.samples.size());
  other = withoutInfrasound(std::move(other));
  const MelPowers otherPowers = melPowers(other);
  return {matchOf(recording_.samples, other.samples), meanGap(powers_.values, otherPowers.values, kToneRange),
          meanGap(powers_.totals(), otherPowers.totals(), kLevelRange)};
}

Measures compare(const Signal& recording, const Signal& other) {
  return Yardstick(recording).measure(other);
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
  const float floor = peakOf(recording) * std::pow(10.0F, static_cast<float>(-range / 10));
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
