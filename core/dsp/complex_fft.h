#pragma once

#include <vector>

#include "core/dsp/fft.h"

struct fftwf_plan_s;

namespace wavematch {

/// Zeroed and aligned for FFTW.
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
  explicit ComplexFft(Index size);

  /// Both must be aligned as an `FftBuffer` is, and apart.
  void transform(Complex* in, Complex* out) const;

 private:
  fftwf_plan_s* plan_;
};

/// exp(2πi·turns·k) for each k under `count`, times `first`.
std::vector<Complex> turningPhasors(std::complex<double> first, Cycles turns, Index count);

}  // namespace wavematch
