#pragma once

#include "core/analysis/stereo_recording.h"

/// What the frames of the noise's fit are too long to see.
namespace wavematch {

/// One band's mean squares from moment to moment, over the channels.
struct QuickPowers {
  std::vector<double> recorded;
  std::vector<double> tonal;
  std::vector<double> rest;  ///< Of the difference of the two waves.

  /// What noise must add there. Beside a loud partial the two powers differ by chance, but the waves do not.
  double missingAt(Index cell) const { return std::clamp(recorded[cell] - tonal[cell], 0.0, rest[cell]); }
};

/// For each band between two of the rising `edges`, in `cells` equal parts of `range`.
std::vector<QuickPowers> quickPowersOf(const Recording& recording, const Sound& tonal, TimeRange range,
                                       Index cells, std::span<const Hertz> edges);

/// The mean square that bands of noise have between two frequencies at a time, before any amplitude curve.
double noisePowerAt(Seconds time, const Noise& noise, Hertz low, Hertz high);

/// The factor on a band's noise at a place in the cycle.
double pulseGainAt(std::span<const double> pulse, Cycles cycles);

}  // namespace wavematch
