#include "core/dsp/resample.h"

#include <soxr.h>

#include <Eigen/Core>
#include <array>
#include <memory>
#include <stdexcept>
#include <string>

#include "core/dsp/cancellation.h"
#include "core/dsp/wide.h"

namespace wavematch {
namespace {

constexpr Index kTaps = 16;
constexpr Index kFractions = 64;
constexpr std::size_t kConvertedAtOnce = 16384;

/// A sinc under a window close to Kaiser's with β = 6.5, `reach` zero crossings to each side.
float windowedSinc(double x, double reach) {
  const double window = std::exp(6.0 * (std::sqrt(std::max(0.0, 1 - square(x / reach))) - 1));
  return static_cast<float>(x == 0 ? 1 : window * std::sin(kPi * x) / (kPi * x));
}

using Kernel = std::array<float, kTaps>;

const std::array<Kernel, kFractions + 1>& sincKernels() {
  static const auto kernels = [] {
    std::array<Kernel, kFractions + 1> table{};
    for (Index fraction = 0; fraction <= kFractions; ++fraction) {
      for (Index tap = 0; tap < kTaps; ++tap) {
        const double x = tap - (kTaps / 2.0 - 1) - static_cast<double>(fraction) / kFractions;
        table[fraction][tap] = windowedSinc(x, kTaps / 2.0);
      }
    }
    return table;
  }();
  return kernels;
}

WAVEMATCH_WIDE void interpolateBySinc(std::span<const float> samples, std::span<const double> positions,
                                      std::span<float> out) {
  const auto& kernels = sincKernels();
  const Index count = std::ssize(samples);
  Kernel edge{};
  for (Index i = 0; i < std::ssize(out); ++i) {
    // Shifted to be positive, so that truncation rounds down.
    const double steps = std::clamp(positions[i] + kTaps, 0.0, count + 2.0 * kTaps) * kFractions;
    const auto step = static_cast<Index>(steps);
    const auto blend = static_cast<float>(steps - step);
    const Index first = step / kFractions - kTaps - (kTaps / 2 - 1);
    const float* source = edge.data();
    if (first >= 0 && first + kTaps <= count) {
      source = &samples[first];
    } else {
      copyPadded(samples, first, edge);
    }
    const Kernel& below = kernels[step % kFractions];
    const Kernel& above = kernels[step % kFractions + 1];
    std::array<float, 8> sums{};
    const auto term = [&](Index tap) {
      return source[tap] * (below[tap] + blend * (above[tap] - below[tap]));
    };
    for (Index lane = 0; lane < 8; ++lane) {
      sums[lane] = term(lane) + term(lane + 8);
    }
    out[i] = Eigen::Map<Eigen::Array<float, 8, 1>>(sums.data()).sum();
  }
}

}  // namespace

Signal resampled(const Signal& signal, int sampleRate) {
  if (sampleRate == signal.sampleRate) {
    return signal;
  }
  Signal result{std::vector<float>(std::llround(signal.duration() * sampleRate)), sampleRate};
  if (result.samples.empty()) {
    return result;
  }
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
  soxr_error_t error = nullptr;
  const std::unique_ptr<soxr, decltype(&soxr_delete)> converter(
      soxr_create(signal.sampleRate, sampleRate, 1, &error, nullptr, &quality, nullptr), soxr_delete);
  std::span<const float> unread = signal.samples;
  std::span<float> unwritten = result.samples;
  // In blocks, so that it can be cancelled and the library keeps no copy of the whole sound.
  for (bool drained = false; error == nullptr && !drained && !unwritten.empty();) {
    throwIfCancelled();
    const std::size_t block = std::min(unread.size(), kConvertedAtOnce);
    std::size_t written = 0;
    error = soxr_process(converter.get(), block > 0 ? unread.data() : nullptr, block, nullptr,
                         unwritten.data(), unwritten.size(), &written);
    unread = unread.subspan(block);
    unwritten = unwritten.subspan(written);
    drained = block == 0 && written == 0;
  }
  if (error != nullptr) {
    throw std::runtime_error(std::string("cannot change the sample rate: ") + error);
  }
  return result;
}

std::vector<float> decimated(std::span<const float> samples, Index factor) {
  if (factor <= 1) {
    return {samples.begin(), samples.end()};
  }
  constexpr Index kReach = 4;
  const double spacing = 1.3 * factor;  // Cuts off under the new Nyquist frequency.
  std::vector<float> kernel(2 * kReach * factor + 1);
  for (Index tap = 0; tap < std::ssize(kernel); ++tap) {
    kernel[tap] = windowedSinc((tap - kReach * factor) / spacing, kReach / 1.3) / spacing;
  }
  std::vector<float> result((std::ssize(samples) + factor - 1) / factor);
  std::vector<float> edge(kernel.size());
  for (Index i = 0; i < std::ssize(result); ++i) {
    const Index first = (i - kReach) * factor;
    if (first >= 0 && first + std::ssize(kernel) <= std::ssize(samples)) {
      result[i] = dot(kernel, &samples[first]);
    } else {
      copyPadded(samples, first, edge);
      result[i] = dot(kernel, edge.data());
    }
  }
  return result;
}

void interpolate(std::span<const float> samples, std::span<const double> positions, std::span<float> out) {
  vectorised<interpolateBySinc>(samples, positions, out);
}

float interpolate(std::span<const float> samples, double position) {
  float value = 0;
  interpolate(samples, {&position, 1}, {&value, 1});
  return value;
}

}  // namespace wavematch
