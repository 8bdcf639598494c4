#pragma once

#include "core/analysis/pitch/harmonic_frames.h"

namespace wavematch {

/// A step's pitch is the mean over this long to each side.
Seconds pitchReachOf(const PitchCourse& course, Hertz pitch);

inline constexpr Index kFewestFramesToRefine = 6;

/// The cycles elapsed, by the turning of the first harmonics' phases, at each frame but the first and the
/// last. Those hang over the recording's ends.
Curve lockedCyclesOf(const HarmonicFrames& frames, Index harmonics);

/// Corrects the clear steps of the course by the turning of the harmonics' phases. Each harmonic has the say
/// that it has in the period of the wave: its power times the square of its number. Stretched
/// overtones thus shape the course, but do not make the whole of it sharp.
void refineCourse(PitchCourse& course, const HarmonicFrames& frames);

}  // namespace wavematch
