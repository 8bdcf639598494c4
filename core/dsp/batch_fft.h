#pragma once

#include <memory>
#include <vector>

#include "core/dsp/complex_fft.h"

namespace wavematch {

/// The power spectra of four frames at once. At a size with awkward factors FFTW cannot vectorise one
/// transform, but it can run several side by side. Each thread needs its own object.
class BatchFft {
 public:
  static constexpr Index kFrames = 4;

  /// `size` must be even.
  explicit BatchFft(Index size);

  /// Takes the samples times the window as one of the frames.
  void load(Index frame, std::span<const float> samples, std::span<const float> window);
  void transform();
  /// The squared magnitudes of a frame's first bins, at most half the size and one.
  void powers(Index frame, std::span<float> out) const;

 private:
  Index half_;
  FftBuffer pairs_;  // Of samples; those of the frames take turns.
  FftBuffer spectra_;
  std::vector<float> powers_;
  ComplexFft fft_;
  std::shared_ptr<const std::vector<Complex>> twiddles_;
};

}  // namespace wavematch
