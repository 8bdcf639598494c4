#pragma once

#include "core/model/curve.h"

namespace wavematch {

/// The first of its highest points. The curve must have a point.
inline Point peakPointOf(const Curve& curve) {
  return std::ranges::max(curve.points(), {}, &Point::value);
}

inline double peakValueOf(const Curve& curve) {
  return peakPointOf(curve).value;
}

}  // namespace wavematch
