#pragma once

#include "core/model/curve.h"

namespace wavematch {

/// Doubles that the kernel may read and rewrite past the end of a run.
inline constexpr Index kKernelPadding = 8;

/// A run of samples over which a partial's level and phase each follow one polynomial.
struct PartialRun {
  CurvePiece level;
  CurvePiece phase;  ///< Radians.
  double ratio;      ///< The partial's cycles for each of `cycles`.
  Hertz nyquist;     ///< The partial fades out as it nears this.
  const Seconds* times;
  const Cycles* cycles;
  const Hertz* pitches;  ///< The rate of `cycles`.
  Index count;
};

/// Adds the partial to `sum`, with the widest SIMD instructions that the processor has.
void addPartialRun(const PartialRun& run, double* sum);

}  // namespace wavematch
