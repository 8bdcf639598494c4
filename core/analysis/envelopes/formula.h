#pragma once

#include <array>
#include <variant>
#include <vector>

#include "core/model/curve.h"

/// The attack-decay curves that a few numbers describe, so that they can be shaped by hand.
namespace wavematch {

struct AdsrFormula {
  /// The starts of the attack, the decay, the sustain and the release, and the release's end. They rise.
  std::array<Seconds, 5> times{};
  double peak = 1;
  double sustain = 1;
  double bend = 0;  ///< Time constants in the decay and in the release; 0 makes them straight.

  bool operator==(const AdsrFormula&) const = default;
};

/// An exponential rise to a peak, and an exponential fall from it.
struct ExponentialFormula {
  Seconds peakTime = 0;
  double peak = 1;
  Seconds attack = 1;  ///< Both are time constants, above zero.
  Seconds decay = 1;

  bool operator==(const ExponentialFormula&) const = default;
};

using Formula = std::variant<AdsrFormula, ExponentialFormula>;

double valueOf(const Formula& formula, Seconds time);

/// The places at which it is grasped, within a note of `duration`: an ADSR's five corners; or one time
/// constant before the peak, the peak, and one time constant after it.
std::vector<Point> gripsOf(const Formula& formula, Seconds duration);

/// The formula with one of those places moved, as far as it can go. An exponential then passes through it.
Formula withGripMoved(const Formula& formula, Index grip, Point to, Seconds duration);

}  // namespace wavematch
