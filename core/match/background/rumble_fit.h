#pragma once

#include "core/dsp/progress.h"
#include "core/dsp/sound.h"
#include "core/match/background/presence.h"

namespace wavematch {

/// Rumble and hum are slow enough to be followed wave for wave. This fits one channel's, with at most
/// `points`, to what the note's sound without noise leaves of the recording.
std::vector<Resonance> rumbleOf(const Signal& recording, const Signal& tonal, const Note& note,
                                const Presence& presence, Index points, Progress& progress);

}  // namespace wavematch
