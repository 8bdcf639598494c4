#include "core/analysis/measures/mean_spectrum.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/dsp/fft.h"

namespace wavematch {
namespace {

// Halfway between two harmonics, a Hann window of this many periods leaks less than −70 dB.
constexpr double kPeriodsInSpectrumWindow = 24;
constexpr Seconds kMinSpectrumWindow = 0.05;
constexpr Frames kMinSpectrumFrames = 8;
constexpr double kSpectrumPadding = 4;  // A peak between two bins then reads at most 0.1 dB low.

}  // namespace

Decibels MeanSpectrum::peak() const {
  return levels.empty() ? decibelsOfGain(0) : std::ranges::max(levels);
}

Hertz MeanSpectrum::highestAbove(Decibels floor) const {
  Index bin = std::ssize(levels) - 1;
  while (bin > 0 && levels[bin] < floor) {
    --bin;
  }
  return step * static_cast<double>(std::max<Index>(0, bin));
}

MeanSpectrum meanSpectrum(const Signal& signal, TimeRange times, Hertz pitch) {
  const Frames first = nearestWhole(times.start * signal.sampleRate);
  const Frames length =
      std::max<Frames>(kMinSpectrumFrames, nearestWhole(times.length() * signal.sampleRate));
  const Seconds wanted = std::max(kMinSpectrumWindow, kPeriodsInSpectrumWindow / pitch);
  const Frames size =
      std::clamp<Frames>(nearestWhole(wanted * signal.sampleRate), kMinSpectrumFrames, length);
  const std::vector<float> window = hannWindow(size);
  RealFft fft(powerOfTwoAtLeast(kSpectrumPadding * static_cast<double>(size)));

  // The windows overlap by at least a half, and reach from one end to the other.
  const Index hops = (2 * (length - size) + size - 1) / size;
  std::vector<float> power(fft.bins().size());
  std::vector<double> sums(power.size());
  for (Index hop = 0; hop <= hops; ++hop) {
    std::ranges::fill(fft.samples(), 0.0F);
    const std::span<float> frame = fft.samples().first(size);
    copyPadded(signal.samples, first + (length - size) * hop / std::max<Index>(1, hops), frame);
    multiply(frame, window.data());
    fft.forward();
    fft.powers(power);
    std::ranges::transform(sums, power, sums.begin(), std::plus());
  }
  // A sine of level 1 gives a bin of a quarter of the window's length.
  for (double& sum : sums) {
    sum = decibelsOfGain(4 * std::sqrt(sum / static_cast<double>(hops + 1)) / static_cast<double>(size));
  }
  return {signal.sampleRate / static_cast<double>(fft.size()), std::move(sums)};
}

}  // namespace wavematch
