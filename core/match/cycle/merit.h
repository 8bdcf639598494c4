#pragma once

#include "core/match/auto_match.h"

namespace wavematch {

/// How well the note serves the aim, by the true measures. Higher is better.
Decibels meritOf(const Recording& recording, const Note& note, Aim aim);

}  // namespace wavematch
