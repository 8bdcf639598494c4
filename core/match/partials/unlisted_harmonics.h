#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"

namespace wavematch {

/// A cycle's faint harmonics stand in for the recording's hiss, which has its largest share where the note is
/// quiet. In a loud attack they are then a false buzz. This turns those that no overtone replaces down to
/// what the loud part of the note has, for a note whose noise is about to be fitted.
Note withUnlistedHarmonicsTrimmed(const Recording& recording, Note note);

}  // namespace wavematch
