#pragma once

#include <optional>

#include "core/analysis/pitch/pitch_course.h"

namespace wavematch {

/// The pitch of a sound whose wave does not repeat, such as a bell's or a drum's: the course of its one
/// partial at `rough` or an octave above. Nothing if it has no such partial.
std::optional<PitchCourse> followMode(const Signal& signal, Hertz rough, PitchCourse periodic);

}  // namespace wavematch
