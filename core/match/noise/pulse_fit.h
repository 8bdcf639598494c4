#pragma once

#include "core/dsp/sound.h"
#include "core/match/background/presence.h"

namespace wavematch {

/// In low brass, bowed basses and voices, the treble comes in one burst a period. This gives the note's bands
/// of noise the recording's pulse, where it has a steady one. `tonal` is the note's sound without noise.
Note withPulsesFitted(const Recording& recording, Note note, const Sound& tonal, const Presence& presence);

}  // namespace wavematch
