#pragma once

#include "core/adjust/morph/amount.h"

namespace wavematch {

/// Gives a channel of the morph its cycle, and cycle points if its wave must change with time. It must have
/// its overtones. `own` and `other` are the same channel of the two notes.
void setCycle(Note& channel, const Note& own, const Note& other, const Amount& amount, bool changes);

/// Whether any harmonic that can be heard is left to the cycle, in either note.
bool hasPlainHarmonics(const Note& morph, const Note& own, const Note& other);

}  // namespace wavematch
