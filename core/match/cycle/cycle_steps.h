#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"

/// Better cycles for one channel of a note, from what the present one leaves of the sound. So they stay exact
/// under any glide or decay.
namespace wavematch {

/// `count` harmonics, a step closer to the least-squares cycle.
Harmonics cycleStepToward(const Signal& wanted, const Note& note, Index count);

/// Each harmonic at the level that it mostly has in `wanted`, whatever its phase there.
Harmonics cycleAtTypicalLevels(const Signal& wanted, const Recording& recording, const Note& note);

}  // namespace wavematch
