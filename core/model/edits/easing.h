#pragma once

#include "core/model/edits/edits.h"

/// Joining a stretch that has got new points to the rest of its curve. Each adds points only where the join
/// would otherwise be heard.
namespace wavematch {

/// From each point to the next, as a frequency curve must.
bool rises(const Curve& curve);

/// For a curve of gains. Soon outside `times` it is again what it was `before`, and it has time to reach each
/// locked point.
Note withLevelsEased(Note note, CurveId id, const Curve& before, TimeRange times);

/// On a smooth frequency curve, keeps the pitch at the ends of `times` from bending a long stretch outside.
Note withPitchEased(Note note, TimeRange times);

/// As `withStretchRetuned`. On a smooth curve a long stretch would swing past its new pitch, so the change is
/// made close to its ends. `point` is the stretch's last.
Insertion withStretchRetunedEvenly(const Note& note, Index last, Cycles extra);

}  // namespace wavematch
