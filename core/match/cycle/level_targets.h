#pragma once

#include "core/match/cycle/sound_targets.h"

/// `loudnessTargets` and `levelErrorTargets`, with the choice to follow the room's rumble too.
namespace wavematch {

CurveTargets loudnessTargetsOf(const Recording& recording, const Note& note, bool followsRumble);
CurveTargets levelErrorTargetsOf(const Recording& recording, const Note& note, CurveId curve,
                                 bool followsRumble);

}  // namespace wavematch
