#pragma once

#include "core/match/curves/contour_fit.h"

namespace wavematch {

/// As `withAmplitudeLike`. With `mayDecay`, the curve is exponential if that fits better.
Note withAmplitudeDrawnLike(const Note& note, const Note& shaped, Index points, bool mayDecay);

}  // namespace wavematch
