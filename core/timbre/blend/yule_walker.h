#pragma once

#include "core/timbre/principal_axes.h"

/// A recursive filter fitted to a magnitude response (Friedlander and Porat 1984).
namespace wavematch {

inline constexpr Index kResponsePoints = 513;  ///< From 0 to half the sample rate.

/// B over A, of one length. The default passes everything.
struct RecursiveFilter {
  Row b{1};
  Row a{1};

  /// `frequency` is in cycles a sample.
  double magnitudeAt(double frequency) const;
};

/// Stable and of minimum phase. `magnitudes` has `kResponsePoints` values.
RecursiveFilter yuleWalker(const Row& magnitudes, Index order, bool taperLags = true);

/// Forward and then backward: the magnitude is squared, and the phase is zero.
Row filteredBothWays(const RecursiveFilter& filter, const Row& samples);

}  // namespace wavematch
