#pragma once

#include "core/match/auto_match.h"

/// Fitting cycle points under a note's amplitude and frequency curves. Locked points stay as they are.
namespace wavematch {

/// For `CyclePointOptions::points`: as many as help, up to `kUsualCyclePoints`.
inline constexpr Index kCyclePointsAsNeeded = -1;
inline constexpr Index kUsualCyclePoints = 8;

struct CyclePointOptions {
  Aim aim = Aim::Sound;
  Index points = kCyclePointsAsNeeded;  ///< At most, locked ones included.
  TimeRange range{};  ///< If it is not empty, the sound changes only here, and `points` counts only here.
};

/// New cycle points. The note is left with one cycle if they would not bring it closer.
Note withCyclePointsFitted(const Recording& recording, const Note& note, const CyclePointOptions& options);

/// The points that were taken from the recording, in step with it again under a new frequency curve.
Note withCyclePointsRealigned(const Recording& recording, const Note& note);

}  // namespace wavematch
