#pragma once

#include <vector>

#include "core/dsp/signal.h"

namespace wavematch {

/// Levels from 0 Hz to half the sample rate. A steady sine at full scale peaks at 0 dB.
struct MeanSpectrum {
  Hertz step = 1;
  std::vector<Decibels> levels;

  Decibels peak() const;
  /// The highest frequency whose level is at least `floor`, or else 0.
  Hertz highestAbove(Decibels floor) const;
};

/// The power spectrum averaged over `times`, by Welch's method. Nothing outside them counts. The harmonics of
/// `pitch` stand well apart, unless `times` hold only a few periods.
MeanSpectrum meanSpectrum(const Signal& signal, TimeRange times, Hertz pitch);

}  // namespace wavematch
