#pragma once

#include "core/match/background/presence.h"

namespace wavematch {

/// The note with curves that follow the note alone at its two faint ends, and not the background. The layers
/// are divided by the amplitude, so it must be right far under what the level error counts. A curve stays as
/// it is where it has locked points, or if it would get more than `mostPoints`.
Note withQuietEndsFollowed(const Recording& recording, Note note, const Presence& presence, Index mostPoints);

}  // namespace wavematch
