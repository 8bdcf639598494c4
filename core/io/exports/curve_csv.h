#pragma once

#include <string>

#include "core/dsp/units.h"
#include "core/model/curve.h"

namespace wavematch {

/// A header "time,value" and a row for each point, with decimal points in every locale. `start` is added to
/// each time: Sonic Visualiser takes them for times in the recording's file.
std::string csvOf(std::span<const Point> points, Seconds start = 0);

/// The same for a curve's value at every `step` from 0 up to `duration`.
std::string csvOf(const Curve& curve, Seconds duration, Seconds step, Seconds start = 0);

}  // namespace wavematch
