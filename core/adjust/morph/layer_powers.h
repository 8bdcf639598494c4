#pragma once

#include "core/adjust/vibrato.h"

namespace wavematch {

/// The times of a `Trace` over `duration`.
std::vector<Seconds> traceTimesOver(Seconds duration);

/// The mean square of the cycle, the partials and the noise before the amplitude curve, over all channels.
Trace layerPowersOf(const Note& note);

/// The root of that, where the note is loud.
double typicalLayerLevelOf(const Note& note);

constexpr Seconds kQuickestTrend = 0.07;  ///< A beat or a flutter is quicker.

Trace slowly(const Trace& trace, Seconds quickest = kQuickestTrend);
/// The same of the square of a level curve.
Trace slowPowersOf(const Curve& level, Seconds duration);

/// The natural logarithm of the level that each power stands for. `floor` is a level.
Trace nepersOfPowers(Trace powers, double floor);

}  // namespace wavematch
