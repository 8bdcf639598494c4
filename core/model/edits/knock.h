#pragma once

#include "core/model/note.h"

/// The knock of a hammer or a pick is over when it is over, however long the string then rings. Stretched,
/// its resonances would turn into tones.
namespace wavematch {

/// `retimed` is `original` with another timing. This gives it the original's knock again: the resonances and
/// the noise that die away within a moment of the attack. They are never louder than they were.
Note withKnockOf(const Note& original, Note retimed);

}  // namespace wavematch
