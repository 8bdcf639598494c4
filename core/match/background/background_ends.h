#pragma once

#include "core/dsp/signal.h"
#include "core/model/note.h"

namespace wavematch {

/// Without any digital silence at the two ends.
TimeRange soundingRangeOf(const Signal& recording);

/// One channel's background, silent where its recording has digital silence at either end. Beyond the
/// recording, for a note that is made longer, hiss takes over from the rumble, which would freeze into a
/// tone.
Background withEndsFinished(Background background, const Signal& recording);

}  // namespace wavematch
