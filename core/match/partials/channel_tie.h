#pragma once

#include <array>
#include <optional>

#include "core/match/partials/detail_pyramid.h"

namespace wavematch {

/// How one course of a partial serves both channels: each has it times a constant. Their powers add up to 1.
struct ChannelTie {
  std::complex<double> left;  ///< Real, and above zero.
  std::complex<double> right;

  /// The common course that comes closest to two values.
  template <typename Value>
  Value commonOf(Value inLeft, Value inRight) const {
    return Value(std::conj(left)) * inLeft + Value(std::conj(right)) * inRight;
  }
};

/// The best tie, if it loses less than a second set of points would cost. Detail is worth points where its
/// energy is above `threshold`.
std::optional<ChannelTie> worthwhileTie(const DetailPyramid& left, const DetailPyramid& right,
                                        float threshold);

}  // namespace wavematch
