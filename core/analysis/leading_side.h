#pragma once

#include "core/analysis/stereo_recording.h"

namespace wavematch {

/// The channel of the note that is held against the recording. A mono note has only the left.
inline Side leadingSideOf(const Recording& recording, const Note& note) {
  return note.right ? leadingSideOf(recording) : Side::Left;
}

}  // namespace wavematch
