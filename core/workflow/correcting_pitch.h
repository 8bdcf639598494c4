#pragma once

#include "core/workflow/opening.h"

namespace wavematch {

/// Takes the note's pitch to be `pitch`, and follows the recording there.
///
/// A cycle that is still a period of the recording is taken again at its new length. Any other note keeps its
/// sound.
OpenNote withPitchCorrected(OpenNote open, Hertz pitch, Progress& progress);

}  // namespace wavematch
