#pragma once

#include "core/dsp/sound.h"
#include "core/match/background/presence.h"

namespace wavematch {

/// The frames of the noise's fit smear a click over some 20 ms. This shapes the levels of the note's noise
/// through the attack, by the millisecond, with at most `sparePoints` more. `tonal` is the note's sound
/// without noise.
Note withAttackNoiseFitted(const Recording& recording, Note note, const Sound& tonal,
                           const Presence& presence, Index sparePoints);

}  // namespace wavematch
