#pragma once

#include "core/match/background/presence.h"
#include "core/match/layer_fit.h"

namespace wavematch {

/// As in layer_fit.h, for a caller who already has the note's presence.
Note withPartialsFitted(const Recording& recording, const Note& note, const Presence& presence,
                        const LayerOptions& options, Progress& progress);

}  // namespace wavematch
