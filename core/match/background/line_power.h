#pragma once

#include "core/analysis/mains_hum.h"
#include "core/analysis/recording.h"
#include "core/model/note.h"

namespace wavematch {

/// From `start` on, the RMS of the spectral lines above `lowest` that sound at `start`, for as long as they
/// stand clear of the noise beside them. Lines that never fade are hum, and do not count. It is empty if the
/// sound is mostly noise, or ends too soon to tell.
Curve lineLevelsAfter(Seconds start, const Recording& recording, const Note& note, Hertz lowest,
                      std::span<const MainsHum> hums);

}  // namespace wavematch
