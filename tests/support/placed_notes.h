#pragma once

#include "core/model/instrument.h"

namespace wavematch::test {

/// The level at any frequency of an instrument with one formant, at 1.5 kHz. `tilt` is in decibels an octave.
double formantLevelAt(Hertz frequency, Decibels tilt);

/// A held note of a second whose harmonics lie on that envelope, with an RMS of `level`.
Note formantNote(double key, Decibels tilt = -6, double level = 0.1);

/// With an overtone, a resonance and two bands of noise, one of them high.
Note withAllKindsOfPart(Note note);

PlacedNote placedAt(Note note, int key, VelocityRange velocities = {});

/// A soft, dull layer and a loud, bright one on keys 48 and 60, brought to one level.
Instrument twoKeysOfTwoLayers();

}  // namespace wavematch::test
