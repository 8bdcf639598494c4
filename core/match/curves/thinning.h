#pragma once

#include "core/model/edits/group_edits.h"

namespace wavematch {

/// Removes a third of the chosen points, those that matter least, and moves the rest to keep the curve's
/// shape. Of each curve's chosen points, the first, the last and the locked ones stay as they are, and so do
/// cycle points.
EditedGroup withPointsThinned(const Note& note, const PointIds& points);

}  // namespace wavematch
