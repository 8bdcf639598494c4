#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace wavematch {

using Seconds = double;
using Hertz = double;
using Cycles = double;  ///< Periods of the repeated wave; the fraction is a place within one.
using Radians = double;
using Cents = double;
using Decibels = double;
using Index = std::ptrdiff_t;
using Frames = std::ptrdiff_t;  ///< A count of samples, or a sample's position.

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kTwoPi = 2 * std::numbers::pi;

/// From `start` up to `end`.
struct TimeRange {
  Seconds start = 0;
  Seconds end = 0;

  Seconds length() const { return end - start; }
  bool empty() const { return end <= start; }
  bool contains(Seconds time) const { return time >= start && time <= end; }
  bool operator==(const TimeRange&) const = default;
};

constexpr double square(double x) {
  return x * x;
}

/// Halves go to the even side. Unlike `std::lrint`, it has 64 bits on Windows too.
inline Index nearestWhole(double x) {
  return static_cast<Index>(std::llrint(x));
}

inline Cents centsBetween(Hertz from, Hertz to) {
  return 1200 * std::log2(to / from);
}

inline double ratioOfCents(Cents interval) {
  return std::exp2(interval / 1200);
}

/// Silence reads as −240 dB.
inline Decibels decibelsOfGain(double gain) {
  return 20 * std::log10(std::max(gain, 1e-12));
}

inline double gainOfDecibels(Decibels level) {
  return std::pow(10.0, level / 20);
}

/// The distance to the nearest whole cycle, from −0.5 to 0.5.
inline Cycles wrapped(Cycles cycles) {
  return cycles - std::round(cycles);
}

}  // namespace wavematch
