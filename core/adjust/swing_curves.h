#pragma once

#include <functional>
#include "core/adjust/vibrato.h"

/// Reading a swing from a curve, and giving a curve the points for one.
namespace wavematch {

inline constexpr double kPointsInLayerSwing = 6;  // In a period.
inline constexpr double kWidestLevelSwing = 2;    // In nepers.

Trace logTraceOf(const Curve& level, Seconds duration);

/// Whether it has the points to hold a swing at `rate` for a few periods, somewhere within `range`.
bool canSwing(const Curve& curve, Hertz rate, TimeRange range);

/// The times within `range` at which `angles` has turned by another `step`.
std::vector<Seconds> timesOfTurns(const Trace& angles, TimeRange range, Radians step);

/// The curve with its free points between the first and the last of `times` replaced by points at those.
Curve resampledCurve(const Curve& curve, std::span<const Seconds> times, double outerSlope = 0);

/// The frequency curve with `changeAt(time)` more cycles at each point, as far as it then still rises.
Curve withCyclesAdded(const Curve& frequency, const std::function<Cycles(Seconds)>& changeAt);

/// The frequency curve with enough points for a swing along `angles`.
Curve withRoomForSwing(const Note& note, const Trace& angles, TimeRange range);

}  // namespace wavematch
