#pragma once

#include "core/model/edits/edits.h"

/// Keeping the wave in step with the recording where an edit of the frequency curve does not name it. Beyond
/// its end points, the whole wave moves with them.
namespace wavematch {

/// If the cycle's mark lies beyond the frequency points and clear of `edited`, pins the wave there.
Note withMarkAnchored(const Note& note, TimeRange edited);

/// As `withPointAt`, with that anchor if the new frequency point would carry the mark along.
Insertion withAnchoredPointAt(const Note& note, CurveId id, Seconds time);

/// Gives `times` the points of `fitted`, a frequency curve that is in step with the recording all through.
/// What else was in step stays so, and a short gap to it is closed.
Note withPitchTakenFrom(const Curve& fitted, const Note& note, TimeRange times);

}  // namespace wavematch
