#pragma once

#include <string>

#include "core/dsp/units.h"
#include "core/model/curve.h"

namespace wavematch {

/// A header "time,value" and a row for each point, with decimal points in every locale.
std::string csvOf(std::span<const Point> points);

/// The same for a curve's value at every `step` from 0 up to `duration`.
std::string csvOf(const Curve& curve, Seconds duration, Seconds step);

}  // namespace wavematch
