#pragma once

#include "core/model/note.h"

namespace wavematch {

/// The note's RMS at the evenly spaced `times`, as its wave has it. Unlike `levelsOf` it counts the noise,
/// and how partials near each other add up or cancel. In a sharp attack those shape the rise.
std::vector<double> waveLevelsOf(const Note& note, std::span<const Seconds> times);

}  // namespace wavematch
