#pragma once

#include "core/model/edits/steady_walk.h"

/// Taking the slow changes out of a steady part. Heard again and again, they would make it pump.
namespace wavematch {

inline constexpr double kMostLevellingRise = 0.7;  // Nepers.

/// Over the walk, no part rises or falls, the whole has no swell, and the pitch does not glide. The levels at
/// the entry stay.
Note levelled(const Note& note, const SteadyWalk& walk);

/// The note at an even loudness within `range`, which it reaches and leaves smoothly.
Note withoutSwells(Note note, TimeRange range);

/// The RMS of the partials over `range`.
double meanLevelOver(const Note& note, TimeRange range);
/// The note with that RMS there, which it reaches and leaves smoothly.
Note withMeanLevel(Note note, TimeRange range, double level);

}  // namespace wavematch
