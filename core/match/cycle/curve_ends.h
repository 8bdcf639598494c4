#pragma once

#include "core/match/cycle/fitting.h"

namespace wavematch {

/// Beyond its end points a frequency curve runs at the note's own pitch, so the pitch would jump there. This
/// gives a smooth one a point at each end of the note, unless the targets show that the jump is true.
Curve withEndPoints(const Curve& curve, const CurveTargets& targets, const CurveBudget& budget);

/// Beyond its last point an amplitude curve holds, and a tail is too faint to win points by its error. So a
/// note would hum on and stop with a click where its recording has died away. This lets it die away too.
void endQuietly(const Recording& recording, Fitting& fitting);

}  // namespace wavematch
