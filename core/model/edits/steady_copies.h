#pragma once

#include "core/model/edits/steady_walk.h"

namespace wavematch {

/// The note with the curves that `walk` reads after its end. Both copies are levelled, or a note that sags
/// would swell and sink as it is walked. Their cycle does not change.
///
/// With a `balance` of 1, each part has its mean power over the steady part, and the note's own levels lean
/// toward that around the entry. With 0, the copies have the entry's levels, and the note is left as it was.
///
/// At each turn the two copies have the same levels. Their phases differ there only by each partial's mean
/// drift over the time between them, so the stereo image does not drift away.
Note withSteadyCopies(const Note& note, const SteadyWalk& walk, double balance = 1);

}  // namespace wavematch
