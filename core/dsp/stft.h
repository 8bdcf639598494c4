#pragma once

#include <functional>
#include <vector>

#include "core/dsp/fft.h"

namespace wavematch {

/// Changes a spectrum into what is to be added to the sound. `centre` is the frame's middle.
using SpectrumChange = std::function<void(Frames centre, std::span<Complex> bins)>;

/// Transforms Hann frames of `size` samples, a quarter apart, and overlap-adds what `change` makes of
/// them. If it changes nothing, the result is the samples.
std::vector<float> filteredByFrames(std::span<const float> samples, Index size, const SpectrumChange& change);

/// The power spectra of Hann frames of one size.
class PowerAnalyser {
 public:
  /// The frames are padded to `fftSize`, if that is given.
  explicit PowerAnalyser(Index size, Index fftSize = 0);

  /// Of the frame from `first` on, with silence around the samples. Valid until the next call.
  std::span<const float> at(std::span<const float> samples, Frames first);

 private:
  std::vector<float> window_;
  RealFft fft_;
  std::vector<float> power_;
};

}  // namespace wavematch
