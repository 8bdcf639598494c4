#pragma once

#include "core/match/cycle_points/cycle_blocks.h"

namespace wavematch {

/// Least squares for many broken lines at once, which all bend at the same points. Values are stored point
/// by point.
class LineFit {
 public:
  /// Each value is also drawn toward zero, with the weight `stiffness`.
  LineFit(Index points, Index lines, double stiffness)
      : lines_(lines),
        diagonal_(points * lines, stiffness),
        beside_(points * lines),
        right_(points * lines) {}

  /// `pull` is `weight` times the value that the line should have there.
  void add(Between place, Index line, double weight, double pull) {
    const Index from = place.from * lines_ + line;
    const Index to = place.to * lines_ + line;
    diagonal_[from] += weight * square(1 - place.share);
    diagonal_[to] += weight * square(place.share);
    beside_[from] += weight * place.share * (1 - place.share);
    right_[from] += pull * (1 - place.share);
    right_[to] += pull * place.share;
  }

  /// By the Thomas algorithm.
  std::vector<double> solve() && {
    for (Index i = lines_; i < std::ssize(right_); ++i) {
      const double factor = beside_[i - lines_] / diagonal_[i - lines_];
      diagonal_[i] -= factor * beside_[i - lines_];
      right_[i] -= factor * right_[i - lines_];
    }
    for (Index i = std::ssize(right_) - 1; i >= 0; --i) {
      right_[i] = (right_[i] - (i + lines_ < std::ssize(right_) ? beside_[i] * right_[i + lines_] : 0)) /
                  diagonal_[i];
    }
    return std::move(right_);
  }

 private:
  Index lines_;
  std::vector<double> diagonal_;
  std::vector<double> beside_;
  std::vector<double> right_;
};

/// The value of one of `lines` at a place.
inline double valueOnLine(std::span<const double> values, Index lines, Between place, Index line) {
  const double from = values[place.from * lines + line];
  return from + place.share * (values[place.to * lines + line] - from);
}

}  // namespace wavematch
