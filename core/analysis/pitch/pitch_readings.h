#pragma once

#include "core/analysis/pitch/spectral_peaks.h"

namespace wavematch {

/// A pitch whose series of partials would explain some of a spectrum's peaks.
struct PitchReading {
  Hertz pitch = 0;
  /// The share of the salience that the series explains, less for each of its partials that is missing.
  double score = 0;
  bool ofModes =
      false;  ///< Whether the series is that of a bar, a bell or a drum, and not a string's or a pipe's.
  bool towers = false;  ///< Whether it is one high partial, far above all other peaks.
};

/// Lays harmonic and stretched series through each of the main peaks and, if the sound was `struck`, the
/// known families of modes.
std::vector<PitchReading> readingsOf(std::span<const SpectralPeak> peaks, bool struck);

/// The score of the plain harmonic series on `pitch`.
double harmonicScoreOf(std::span<const SpectralPeak> peaks, Hertz pitch);

}  // namespace wavematch
