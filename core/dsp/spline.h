#pragma once

#include <array>
#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

/// The cubic B-spline between the middle two of four coefficients, as powers of the fraction.
template <typename T>
constexpr std::array<T, 4> bSplinePowers(T before, T from, T to, T after) {
  return {(before + 4 * from + to) / 6, (to - before) / 2, (before + to) / 2 - from,
          (after - before) / 6 + (from - to) / 2};
}

/// How much a cubic B-spline attenuates a wave of `cyclesPerKnot`. Dividing a spectrum by this first
/// makes the spline reproduce it exactly, but for images of about `cyclesPerKnot`⁴.
inline double bSplineResponse(double cyclesPerKnot) {
  const double angle = kPi * cyclesPerKnot;
  return angle == 0 ? 1 : square(square(std::sin(angle) / angle));
}

/// The straight line between evenly spaced values, which holds their ends. There must be one.
inline double valueBetween(const std::vector<double>& values, double position) {
  position = std::clamp(position, 0.0, values.size() - 1.0);
  const auto before = static_cast<std::size_t>(position);
  return values[before] +
         (position - before) * (values[std::min(before + 1, values.size() - 1)] - values[before]);
}

/// The top of the parabola through three evenly spaced values, of which the middle is an extreme.
struct ParabolaVertex {
  double offset = 0;  ///< From the middle, in steps.
  double value = 0;
};

inline ParabolaVertex parabolaVertex(double before, double middle, double after) {
  const double curvature = before - 2 * middle + after;
  const double offset = curvature == 0 ? 0 : std::clamp(0.5 * (before - after) / curvature, -1.0, 1.0);
  return {offset, middle - 0.25 * (before - after) * offset};
}

}  // namespace wavematch
