#pragma once

#include "core/model/edits.h"

/// Joining a stretch that has got new points to the rest of its curve. Each adds points only where the join
/// would otherwise be heard.
namespace wavematch {

/// For a curve of gains. Soon outside `times` it is again what it was `before`, and it has time to reach each
/// locked point.
Note withLevelsEased(Note note, CurveId id, const Curve& before, TimeRange times);

/// On a smooth frequency curve, keeps the pitch at the ends of `times` from bending a long stretch outside.
Note withPitchEased(Note note, TimeRange times);

}  // namespace wavematch
