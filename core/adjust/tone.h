#pragma once

#include "core/adjust/typical_spectrum.h"

/// Adjustments of a note's spectrum.
namespace wavematch {

/// Tilts all that lies above the fundamental by `slope` for each octave. The loudness stays.
Note withBrightness(const Note& note, Decibels slope, const Region& region);

/// Against the odd ones. The loudness stays.
Note withEvenHarmonics(const Note& note, Decibels level, const Region& region);

/// Multiplies each overtone's distance from its multiple of the fundamental.
Note withInharmonicity(const Note& note, double factor, const Region& region);

/// How fast a partial's phase curve typically turns, where the partial is loud.
Hertz typicalDetuningOf(const Curve& level, const Curve& phase, const Note& note, TimeRange times);

}  // namespace wavematch
