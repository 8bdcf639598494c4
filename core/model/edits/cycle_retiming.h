#pragma once

#include "core/model/note.h"

/// What becomes of cycle points when a note gets another pitch or timing, or is looped.
namespace wavematch {

/// Each of `places` is a new time, and as its value the old time whose wave sounds there. A harmonic that
/// drifts keeps its tuning, to within a whole turn.
CyclePoints cyclePointsRetimed(const CyclePoints& points, std::span<const Point> places);

/// A phase's slope is a detuning, which scales with the pitch. The wave keeps its shape at the pivot.
CyclePoints cyclePointsTransposed(const CyclePoints& points, double ratio, Seconds pivot);

/// One channel, with each level the same at both ends of `loop`, and back on its course within `fadeOut`.
Note withCycleLevelsLooped(Note note, TimeRange loop, Seconds fadeOut);
/// One channel, with each phase turning whole turns in `loop`.
Note withCyclePhasesLooped(Note note, TimeRange loop);

}  // namespace wavematch
