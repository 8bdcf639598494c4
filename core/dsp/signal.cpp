#include "core/dsp/signal.h"

#include "core/dsp/wide.h"

namespace wavematch {

WAVEMATCH_WIDE float peakOf(std::span<const float> samples) {
  float peak = 0;
#pragma omp simd reduction(max : peak)
  for (Index i = 0; i < std::ssize(samples); ++i) {
    const float magnitude = std::abs(samples[i]);
    peak = magnitude > peak ? magnitude : peak;
  }
  return peak;
}

WAVEMATCH_WIDE float dot(std::span<const float> a, const float* b) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < std::ssize(a); ++i) {
    sum += a[i] * b[i];
  }
  return sum;
}

WAVEMATCH_WIDE void multiply(std::span<float> samples, const float* factors) {
  for (Index i = 0; i < std::ssize(samples); ++i) {
    samples[i] *= factors[i];
  }
}

WAVEMATCH_WIDE double energyOf(std::span<const float> samples) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < std::ssize(samples); ++i) {
    sum += square(samples[i]);
  }
  return sum;
}

double rmsOf(std::span<const float> samples) {
  return samples.empty() ? 0 : std::sqrt(energyOf(samples) / samples.size());
}

void copyPadded(std::span<const float> samples, Frames first, std::span<float> out) {
  const Index begin = std::clamp<Index>(-first, 0, std::ssize(out));
  const Index end = std::clamp<Index>(std::ssize(samples) - first, begin, std::ssize(out));
  std::fill_n(out.begin(), begin, 0.0F);
  if (end > begin) {
    std::copy_n(samples.begin() + (first + begin), end - begin, out.begin() + begin);
  }
  std::fill(out.begin() + end, out.end(), 0.0F);
}

Signal excerpt(const Signal& signal, Frames first, Frames count) {
  Signal part{std::vector<float>(count), signal.sampleRate};
  copyPadded(signal.samples, first, part.samples);
  return part;
}

std::vector<float> hannWindow(Index size) {
  std::vector<float> window(size);
  for (Index i = 0; i < size; ++i) {
    window[i] = 0.5F - 0.5F * std::cos(static_cast<float>(kTwoPi * i / size));
  }
  return window;
}

}  // namespace wavematch
