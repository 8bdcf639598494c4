#pragma once

#include "core/adjust/region.h"

namespace wavematch {

/// How far one trait has travelled toward another note's, from 0 to 1, at each time of the note.
class Amount {
 public:
  /// It stays at 0.
  Amount() = default;
  /// Only the curve's part within the note counts, and its values are held to 0 and 1.
  Amount(const Curve& curve, Seconds duration);

  double at(Seconds time) const { return least_ == most_ ? most_ : curve_.valueAt(time); }
  std::vector<double> along(std::span<const Seconds> times) const { return curve_.sampled(times); }
  double least() const { return least_; }
  double most() const { return most_; }
  /// The quickest change, in a second.
  double steepest() const { return steepest_; }
  /// Its corners, and enough times between them that straight lines can follow a morph. None if it is steady.
  const std::vector<Seconds>& times() const { return times_; }
  /// When it is at its most: at `wanted`, or as near to that as can be.
  Seconds fullestNear(Seconds wanted) const;

 private:
  Curve curve_ = Curve::constant(0);
  double least_ = 0;
  double most_ = 0;
  double steepest_ = 0;
  std::vector<Seconds> times_;
};

/// The amount, times the region's weight.
Curve amountWithin(const Curve& amount, const Region& region);

/// The level that lies `amount` of the way in decibels. Under `floor`, the way is straight.
double levelBetween(double from, double to, double amount, double floor);

/// The rising times of both lists, without those that all but coincide.
std::vector<Seconds> mergedTimes(std::span<const Seconds> first, std::span<const Seconds> second);

/// The running sum of `steps`, of which each leads up to its time. Where the amount is back at 0, the sum is
/// a whole number of `turn`, or nothing if that is 0. So the wave is then in step with what it was.
std::vector<double> closedSumOf(std::vector<double> steps, std::span<const Seconds> times,
                                std::span<const double> amounts, double turn);

/// Turns `phases` by `miss` where the amount is at its most, and not at all where it is 0. An amount that
/// rises quickly turns them less, so that they never run off by more than `bend`.
void turnWithAmount(std::span<Radians> phases, std::span<const Seconds> times, const Amount& amount,
                    Radians miss, Hertz bend);

}  // namespace wavematch
