#pragma once

#include <optional>

#include "core/analysis/pitch/pitch_course.h"

namespace wavematch {

/// The course of a pitch that moves too far or too fast for `followPitch`, whose own course is `near`: a
/// kick drum, a dive or a siren. Nothing unless it describes the sound plainly better.
std::optional<PitchCourse> glideInsteadOf(const PitchCourse& near, const Signal& signal);

/// From the lowest pitch that is loud and clear to the highest.
Cents pitchSpanOf(const PitchCourse& course);

PitchCourse withPitchesScaled(PitchCourse course, double ratio);

/// The pitch on which a glide settles or, if it settles nowhere, its middle.
Hertz restingPitchOf(const PitchCourse& glide);

}  // namespace wavematch
