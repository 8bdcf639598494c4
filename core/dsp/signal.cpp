#include "core/dsp/signal.h"

#include "core/dsp/wide.h"

namespace wavematch {
namespace {

// From the peak.
constexpr Decibels kOnsetLevel = -30;
constexpr Decibels kAttackLevel = -20;

Frames firstFrameReaching(Decibels level, std::span<const float> samples) {
  const double threshold = gainOfDecibels(level) * peakOf(samples);
  return std::ranges::find_if(samples, [threshold](float sample) { return std::abs(sample) >= threshold; }) -
         samples.begin();
}

WAVEMATCH_WIDE float largestMagnitude(std::span<const float> samples) {
  float peak = 0;
#pragma omp simd reduction(max : peak)
  for (Index i = 0; i < std::ssize(samples); ++i) {
    const float magnitude = std::abs(samples[i]);
    peak = magnitude > peak ? magnitude : peak;
  }
  return peak;
}

WAVEMATCH_WIDE float sumOfProducts(std::span<const float> a, const float* b) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < std::ssize(a); ++i) {
    sum += a[i] * b[i];
  }
  return sum;
}

WAVEMATCH_WIDE void multiplyEach(std::span<float> samples, const float* factors) {
  for (Index i = 0; i < std::ssize(samples); ++i) {
    samples[i] *= factors[i];
  }
}

WAVEMATCH_WIDE double sumOfSquares(std::span<const float> samples) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index i = 0; i < std::ssize(samples); ++i) {
    sum += square(samples[i]);
  }
  return sum;
}

}  // namespace

float peakOf(std::span<const float> samples) {
  return vectorised<largestMagnitude>(samples);
}

float dot(std::span<const float> a, const float* b) {
  return vectorised<sumOfProducts>(a, b);
}

void multiply(std::span<float> samples, const float* factors) {
  vectorised<multiplyEach>(samples, factors);
}

double energyOf(std::span<const float> samples) {
  return vectorised<sumOfSquares>(samples);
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

Signal excerpt(const Signal& signal, TimeRange times) {
  const Frames first = std::llround(times.start * signal.sampleRate);
  return excerpt(signal, first, std::llround(times.end * signal.sampleRate) - first);
}

void amplify(std::span<float> samples, double gain) {
  for (float& sample : samples) {
    sample *= static_cast<float>(gain);
  }
}

void fadeEnds(Signal& signal, Seconds in, Seconds out) {
  const auto fade = [&](const auto& sample, Seconds duration) {
    const Frames count = std::min<Frames>(signal.frames() / 2, nearestWhole(duration * signal.sampleRate));
    for (Frames i = 0; i < count; ++i) {
      sample[i] *= static_cast<float>(i) / static_cast<float>(count);
    }
  };
  fade(signal.samples.begin(), in);
  fade(signal.samples.rbegin(), out);
}

Frames onsetFrameOf(std::span<const float> samples) {
  return firstFrameReaching(kOnsetLevel, samples);
}

Frames onsetFrameOf(const Signal& signal, Seconds longestLeadIn) {
  return std::max(onsetFrameOf(signal.samples), firstFrameReaching(kAttackLevel, signal.samples) -
                                                    static_cast<Frames>(longestLeadIn * signal.sampleRate));
}

Signal fromOnset(const Signal& signal) {
  const Frames onset = onsetFrameOf(signal.samples);
  return excerpt(signal, onset, signal.frames() - onset);
}

std::vector<float> hannWindow(Index size) {
  std::vector<float> window(size);
  for (Index i = 0; i < size; ++i) {
    window[i] = 0.5F - 0.5F * std::cos(static_cast<float>(kTwoPi * i / size));
  }
  return window;
}

}  // namespace wavematch
