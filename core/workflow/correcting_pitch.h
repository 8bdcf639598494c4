#pragma once

#include "core/workflow/opening.h"

namespace wavematch {

/// Takes the note's pitch to be `pitch`, and follows the recording there.
///
/// A cycle that is still a period of the recording is taken again at its new length. Any other note keeps its
/// sound.
OpenNote withPitchCorrected(OpenNote open, Hertz pitch, Progress& progress);

/// The same for the key of that pitch: the note keeps the recording's own tuning.
OpenNote withKeyCorrected(OpenNote open, Hertz pitchOfKey, Progress& progress);

}  // namespace wavematch
