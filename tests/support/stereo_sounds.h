#pragma once

#include "core/model/stereo.h"
#include "tests/support/sounds.h"

/// Stereo sounds and notes whose properties are known.
namespace wavematch::test {

/// A tone with vibrato that swells and fades. The right channel is the left, `delay` later and times `gain`.
Sound delayedPair(Seconds duration, Hertz pitch, Seconds delay, double gain);

/// A tone as spaced microphones take it: the fundamental is out of phase, and the third harmonic fades only
/// on the right. Each channel has a faint noise of its own.
Sound spacedPair(Seconds duration, Hertz pitch);

/// With all layers. Its first overtone is tied, and its other partials are not.
Note randomStereoNote(std::mt19937& random, Seconds duration = 1);

/// Of what the two channels have between two frequencies.
double correlationBetween(const Sound& sound, Hertz low, Hertz high);

/// Of the right channel against the left.
Decibels balanceOf(const Sound& sound);

}  // namespace wavematch::test
