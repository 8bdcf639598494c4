#pragma once

#include "core/match/auto_match.h"

/// Fitting cycle points under a note's amplitude and frequency curves. Locked points stay as they are.
namespace wavematch {

/// For a number of cycle points: as many as help, up to `kUsualCyclePoints`.
inline constexpr Index kCyclePointsAsNeeded = -1;
inline constexpr Index kUsualCyclePoints = 8;

/// At most `points` new cycle points, locked ones included. The note is left with one cycle if they would not
/// bring it closer. The amplitude points give way to them if the options let those be fitted.
Note withCyclePointsFitted(const Recording& recording, const Note& note, const MatchOptions& options,
                           Index points);

/// The points that were taken from the recording, in step with it again under a new frequency curve.
Note withCyclePointsRealigned(const Recording& recording, const Note& note);

}  // namespace wavematch
