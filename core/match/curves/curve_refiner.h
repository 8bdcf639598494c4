#pragma once

#include "core/match/curves/curve_targets.h"

namespace wavematch {

/// Moves the points that are not locked, in time and in value, to lower the error: up to `steps` steps
/// of the method of Levenberg and Marquardt. Each costs time linear in the targets and the points.
Curve refinedCurve(const Curve& curve, const CurveTargets& targets, int steps);

}  // namespace wavematch
