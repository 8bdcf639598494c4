#pragma once

#include "core/dsp/sound.h"
#include "core/match/background/presence.h"
#include "core/match/layer_fit.h"

namespace wavematch {

/// As in layer_fit.h, for a caller who already has the note's presence, and `tonal`: its sound without noise
/// and background.
Note withNoiseFitted(const Recording& recording, const Note& note, const Presence& presence, Sound tonal,
                     const LayerOptions& options, Progress& progress);

}  // namespace wavematch
