#pragma once

#include "core/model/note.h"

namespace wavematch {

/// What a curve should pass through, and by how much it may miss.
struct CurveTarget {
  std::vector<Seconds> times;
  std::vector<double> values{};
  std::vector<double> strays{};
};

/// A curve with the times and locks of `own`, and points at the worst of what it would miss. The target must
/// have those times.
Curve curveAlong(const CurveTarget& target, const Curve& own, CurveShape shape);

/// A note that has been cut and lengthened has far more points than it needs. This leaves out those that
/// cannot be heard from the partials of one channel, and makes their curves straight.
Note withPointsThinned(Note channel);

}  // namespace wavematch
