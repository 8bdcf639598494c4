#include "core/analysis/envelopes/methods.h"
#include "core/dsp/fft.h"
#include "core/dsp/smoothing.h"

namespace wavematch {

Envelope hilbertEnvelope(const Signal& signal, Seconds smoothing) {
  RealFft fft(
      powerOfTwoAtLeast(signal.frames() + 0.1 * signal.sampleRate));  // The end must not wrap onto the start.
  copyPadded(signal.samples, 0, fft.samples());
  fft.forward();
  std::ranges::transform(
      fft.bins(), fft.bins().begin(),
      [turn = Complex(0, -1.0F / static_cast<float>(fft.size()))](Complex bin) { return turn * bin; });
  fft.inverse();
  std::vector<float> curve(signal.frames());
  std::ranges::transform(signal.samples, fft.samples(), curve.begin(),
                         [](float real, float imag) { return std::sqrt(real * real + imag * imag); });

  if (const double width = smoothing * signal.sampleRate; width > 1) {
    const RunningSum sums(curve, [](float value) { return value; });
    for (Frames i = 0; i < signal.frames(); ++i) {
      curve[i] = static_cast<float>(sums.between(i - width / 2, i + width / 2) / width);
    }
  }
  return {withoutNegatives(std::move(curve))};
}

}  // namespace wavematch
