#pragma once

#include "core/model/note.h"

/// Keeping the noise in step with edits of the rest of the note.
namespace wavematch {

/// How far the noise of a harmonic reaches, as a share of the way to the next. The gap beyond belongs to
/// neither.
inline constexpr double kHarmonicReach = 0.25;

/// Multiplies the frequencies of the bands that follow `which`. If that is the pitch, the cycles are no
/// longer the recording's periods, so the pulses go.
Noise withSpeedScaled(Noise noise, NoiseFollows which, double ratio);

/// Turns the noise that follows the pitch up or down at each harmonic, as that harmonic has changed.
Noise withHarmonicsFollowed(Noise noise, const Harmonics& before, const Harmonics& after);

}  // namespace wavematch
