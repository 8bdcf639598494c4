#pragma once

#include <optional>

#include "core/analysis/envelopes/envelope.h"
#include "core/model/curve.h"

namespace wavematch {

/// An envelope as curves of many points: to draw, to reshape and to play.
struct Contour {
  Curve upper;
  std::optional<Curve> lower{};
};

/// Fine enough for a ripple at the pitch of all but high notes.
Contour contourOf(const Envelope& envelope, int sampleRate);

/// The changes of the classic recognition experiments, applied in this order.
struct Reshaping {
  bool cutAttack = false;  ///< Silent until the curve reaches 90% of its peak.
  bool cutDecay = false;   ///< Silent once it has been at half of its peak for the last time.
  bool stretch = false;  ///< To the new length. Otherwise it keeps its pace, and is cut off or falls silent.
  bool reverse = false;

  bool operator==(const Reshaping&) const = default;
};

/// The contour for a note of `duration`.
Contour reshaped(const Contour& contour, const Reshaping& reshaping, Seconds duration);

/// The attack time (from 10% to 90% of the peak), the peak time, and the decay rate (a straight line in
/// decibels from the peak to 30 dB under it). Silence has none.
std::vector<Reading> readingsOf(const Curve& curve);

}  // namespace wavematch
