#include "core/dsp/smoothing.h"

#include "core/dsp/fft.h"
#include "core/dsp/spline.h"

namespace wavematch {

std::vector<float> convolved(std::span<const float> samples, std::span<const float> kernel) {
  const Index taps = std::ssize(kernel);
  RealFft fft(powerOfTwoAtLeast(std::max(2048.0, 3.0 * taps)));
  copyPadded(kernel, 0, fft.samples());
  fft.forward();
  std::vector<Complex> response(fft.bins().size());
  std::ranges::transform(fft.bins(), response.begin(),
                         [&](Complex bin) { return bin / static_cast<float>(fft.size()); });

  std::vector<float> result(samples.size());
  const Index valid = fft.size() - taps + 1;
  for (Frames first = 0; first < std::ssize(samples); first += valid) {
    copyPadded(samples, first - taps / 2, fft.samples());
    fft.forward();
    std::ranges::transform(fft.bins(), response, fft.bins().begin(), std::multiplies());
    fft.inverse();
    std::copy_n(fft.samples().begin() + taps - 1, std::min(valid, std::ssize(samples) - first),
                result.begin() + first);
  }
  return result;
}

double RunningSum::between(double from, double to) const {
  return valueBetween(sums_, to + 0.5) - valueBetween(sums_, from + 0.5);
}

std::vector<double> solveTridiagonal(std::vector<double> diagonal, std::span<const double> beside,
                                     std::vector<double> right) {
  const Index size = std::ssize(diagonal);
  for (Index i = 1; i < size; ++i) {
    const double factor = beside[i - 1] / diagonal[i - 1];
    diagonal[i] -= factor * beside[i - 1];
    right[i] -= factor * right[i - 1];
  }
  for (Index i = size - 1; i >= 0; --i) {
    right[i] = (right[i] - (i + 1 < size ? beside[i] * right[i + 1] : 0)) / diagonal[i];
  }
  return right;
}

std::vector<float> stretched(const std::vector<double>& values, double first, double spacing, Frames count) {
  std::vector<float> samples(count);
  for (Frames i = 0; i < count; ++i) {
    samples[i] = static_cast<float>(valueBetween(values, (i - first) / spacing));
  }
  return samples;
}

}  // namespace wavematch
