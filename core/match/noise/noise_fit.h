#pragma once

#include "core/dsp/sound.h"
#include "core/match/layer_fit.h"

namespace wavematch {

/// As in layer_fit.h, for a caller who already has `tonal`: the note's sound without its noise.
Note withNoiseFitted(const Recording& recording, const Note& note, const Sound& tonal,
                     const LayerOptions& options, Progress& progress);

}  // namespace wavematch
