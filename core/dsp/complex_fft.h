#pragma once

#include <vector>

#include "core/dsp/fft.h"

struct fftwf_plan_s;

namespace wavematch {

/// Zeroed and aligned for FFTW. It is given back with `fftwf_free`.
Complex* allocateBins(Index count);

/// The same, owned.
class FftBuffer {
 public:
  explicit FftBuffer(Index size);

  std::span<Complex> values() const { return {values_.get(), size_}; }

 private:
  struct Free {
    void operator()(void* memory) const;
  };

  std::unique_ptr<Complex, Free> values_;
  std::size_t size_;
};

/// The forward transform of one size. Plans are shared, and any number of threads may use one.
class ComplexFft {
 public:
  /// With a `batch` above 1, that many transforms run side by side, and their values take turns in memory.
  explicit ComplexFft(Index size, Index batch = 1);

  /// Both must be aligned as an `FftBuffer` is, and apart.
  void transform(Complex* in, Complex* out) const;

 private:
  std::shared_ptr<fftwf_plan_s> plan_;
};

/// For each k up to half of `size`, exp(−2πi·k/size) / 2i. They part the spectrum of a real signal that was
/// transformed as half as many complex values.
std::shared_ptr<const std::vector<Complex>> partingTwiddles(Index size);

/// exp(2πi·turns·k) for each k under `count`, times `first`.
std::vector<Complex> turningPhasors(std::complex<double> first, Cycles turns, Index count);

}  // namespace wavematch
