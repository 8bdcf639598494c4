#pragma once

#include "core/model/note.h"

namespace wavematch {

/// The peak of the note's sound, if that lies beyond full scale.
std::optional<double> clippingPeakOf(const Note& note);

/// The note as a whole so much quieter that `peak` comes to lie just under full scale.
Note withPeakTurnedDown(Note note, double peak);

}  // namespace wavematch
