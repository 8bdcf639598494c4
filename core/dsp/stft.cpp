#include "core/dsp/stft.h"

#include "core/dsp/signal.h"

namespace wavematch {

std::vector<float> filteredByFrames(std::span<const float> samples, Index size,
                                    const SpectrumChange& change) {
  constexpr double kSquaredWindowsSum = 1.5;
  const std::vector<float> window = hannWindow(size);
  const auto scale = static_cast<float>(1 / (kSquaredWindowsSum * size));
  RealFft fft(size);
  std::vector<float> result(samples.size());
  for (Frames first = size / 4 - size; first < std::ssize(samples); first += size / 4) {
    copyPadded(samples, first, fft.samples());
    multiply(fft.samples(), window.data());
    fft.forward();
    change(first + size / 2, fft.bins());
    fft.inverse();
    for (Index i = std::max<Index>(0, -first); i < std::min(size, std::ssize(samples) - first); ++i) {
      result[first + i] += scale * window[i] * fft.samples()[i];
    }
  }
  return result;
}

PowerAnalyser::PowerAnalyser(Index size, Index fftSize)
    : window_(hannWindow(size)), fft_(std::max(size, fftSize)), power_(fft_.bins().size()) {}

std::span<const float> PowerAnalyser::at(std::span<const float> samples, Frames first) {
  const std::span<float> frame = fft_.samples().first(window_.size());
  copyPadded(samples, first, frame);
  multiply(frame, window_.data());
  std::ranges::fill(fft_.samples().subspan(window_.size()), 0.0F);
  fft_.forward();
  fft_.powers(power_);
  return power_;
}

}  // namespace wavematch
