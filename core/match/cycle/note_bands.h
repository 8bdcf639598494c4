#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"

/// Telling a note from what lies under it: the room's rumble, or a knock.
namespace wavematch {

/// 0 if the recording has no pitch.
Hertz lowestOfNote(const Recording& recording);

/// Each mel frame's total as a mean square, over the note's channels.
std::vector<double> powersOfAllBands(const Recording& recording, const Note& note, const MelFraming& framing);
/// The same without the bands that lie wholly under the note.
std::vector<double> powersOfNoteBands(const Recording& recording, const Note& note,
                                      const MelFraming& framing);

}  // namespace wavematch
