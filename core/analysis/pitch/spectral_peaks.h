#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

/// A partial that stands out of a note's spectrum.
struct SpectralPeak {
  Hertz frequency = 0;
  Decibels level = 0;       ///< Against the spectrum's highest place, peak or not.
  double share = 0;         ///< Of the power of the spectrum that it was found in.
  Decibels prominence = 0;  ///< Over the floor beside it.
  double salience = 0;      ///< How much it says of the pitch. A knock's broad peaks say little.
  Decibels lostInMean = 0;  ///< How much weaker it is in the mean of the channels than in the channels.
};

/// The most salient peaks around `places`, from low to high. `side` is a channel less `signal`, or empty.
/// With it the spectrum is that of the channels' power, in which nothing cancels.
std::vector<SpectralPeak> spectralPeaks(const Signal& signal, std::span<const float> side,
                                        std::span<const Frames> places);

}  // namespace wavematch
