#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"

namespace wavematch {

/// The three parts of a note, one after the other. A note that dies away by itself is never released, so
/// the last third of what is heard stands for its release.
struct NoteStages {
  TimeRange attack;
  TimeRange steady;
  TimeRange release;
};

/// The recording's RMS from moment to moment.
Curve loudnessOf(const Recording& recording);
/// The same over both channels, if it has two.
Curve loudnessOfChannels(const Recording& recording);

/// Whether it is struck or plucked, and not bowed, blown or sung.
bool diesAway(const Recording& recording);
/// Whether it is, and `loop` is only a part of its decay.
bool diesAwayThrough(const Recording& recording, TimeRange loop);

NoteStages stagesOf(const Note& note);
NoteStages stagesOf(const Recording& recording);

}  // namespace wavematch
