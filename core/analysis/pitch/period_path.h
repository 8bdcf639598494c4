#pragma once

#include "core/analysis/pitch/pitch_course.h"

namespace wavematch {

/// Follows the period over the whole range of pitches, to about a semitone: the best continuous path
/// through the peaks of the autocorrelation, taken an octave at a time. It may be a whole multiple off.
PitchCourse periodPathOf(const Signal& signal);

}  // namespace wavematch
