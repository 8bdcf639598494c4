#include "core/analysis/envelopes/methods.h"

namespace wavematch {
namespace {

/// A second-order Butterworth low-pass in place, as a state-variable filter: exact at very low cutoffs too.
void lowpass(std::span<float> samples, double cyclesPerSample) {
  const double gain = std::tan(kPi * cyclesPerSample);
  const double scale = 1 / (1 + gain * (gain + std::numbers::sqrt2));
  double bandState = 0;
  double lowState = 0;
  for (float& sample : samples) {
    // The offset keeps a long silence from sinking into slow subnormal numbers.
    const double band = scale * (bandState + gain * (sample + 1e-30 - lowState));
    const double low = lowState + gain * band;
    bandState = 2 * band - bandState;
    lowState = 2 * low - lowState;
    sample = std::abs(low) > 1e-20 ? static_cast<float>(low) : 0;
  }
}

}  // namespace

Envelope lowpassEnvelope(const Signal& signal, Hertz cutoff) {
  const double cyclesPerSample = std::min(0.45, cutoff / signal.sampleRate);
  std::vector<float> curve = rectified(signal.samples);
  curve.resize(curve.size() +
               nearestWhole(std::min<double>(signal.frames(), 3 / cyclesPerSample)));  // Room to ring out.
  for (int pass = 0; pass < 2; ++pass) {
    lowpass(curve, cyclesPerSample);
    std::ranges::reverse(curve);
  }
  curve.resize(signal.frames());
  std::ranges::transform(curve, curve.begin(), [](float mean) { return static_cast<float>(kPi / 2) * mean; });
  return {withoutNegatives(std::move(curve))};
}

}  // namespace wavematch
