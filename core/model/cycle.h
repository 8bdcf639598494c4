#pragma once

#include <complex>
#include <optional>
#include <span>
#include <vector>

#include "core/dsp/peaks.h"
#include "core/model/curve.h"

namespace wavematch {

/// Harmonic k is `level · cos(2π·k·cycles + phase)`.
struct Harmonic {
  double level = 0;
  Radians phase = 0;

  std::complex<double> phasor() const { return {level * std::cos(phase), level * std::sin(phase)}; }
  static Harmonic fromPhasor(std::complex<double> phasor) { return {std::abs(phasor), std::arg(phasor)}; }
  bool operator==(const Harmonic&) const = default;
};

using Harmonics = std::vector<Harmonic>;  ///< From the fundamental up.

inline constexpr Index kMostHarmonics = 16384;

/// The repeated wave.
struct Cycle {
  Hertz frequency = 440;  ///< The note's pitch.
  Harmonics harmonics;
  std::optional<Seconds> sourceTime{};  ///< The middle of the recorded period that it was taken from.

  bool operator==(const Cycle&) const = default;
};

/// The wave at one time of a note. Only the balance of its levels counts. Its phases are unwrapped.
struct CyclePoint {
  Seconds time = 0;
  Harmonics harmonics;
  bool locked = false;    ///< Automatic fitting leaves it as it is.
  bool recorded = false;  ///< It was taken from the recording, and not changed since.

  bool operator==(const CyclePoint&) const = default;
};

inline constexpr Index kMostCyclePoints = 1024;

/// The waves through which a note's cycle passes. It is immutable, and copies share their points.
class CyclePoints {
 public:
  CyclePoints() = default;
  /// Throws std::invalid_argument unless the times are finite and rise strictly.
  explicit CyclePoints(std::vector<CyclePoint> points);

  std::span<const CyclePoint> points() const { return points_ ? *points_ : std::span<const CyclePoint>(); }
  std::vector<CyclePoint> copyOfPoints() const { return {points().begin(), points().end()}; }
  const CyclePoint& operator[](Index index) const { return (*points_)[index]; }
  Index size() const { return std::ssize(points()); }
  bool empty() const { return size() == 0; }
  /// The points' times and locks. Each value is the point's index.
  const Curve& times() const { return times_; }

  bool operator==(const CyclePoints& other) const {
    return points_ == other.points_ || std::ranges::equal(points(), other.points());
  }

 private:
  Curve times_;
  std::shared_ptr<const std::vector<CyclePoint>> points_;
};

double rmsOf(const Harmonics& harmonics);

/// One period in `length` samples, without the harmonics that so few samples cannot hold.
std::vector<float> periodOf(const Harmonics& harmonics, Index length);

/// The harmonics of exactly one period of any length. Its mean is dropped.
Harmonics harmonicsOfPeriod(std::span<const float> period);

/// The wave's trough and crest.
Extent extentOf(const Harmonics& harmonics);

Harmonics scaled(Harmonics harmonics, double gain);

/// The wave whose value at φ is the given wave's at φ + `shift`.
Harmonics shifted(Harmonics harmonics, Cycles shift);

/// The shift of `wave`, from −0.5 to 0.5, that makes it most like `target`.
Cycles bestShift(const Harmonics& wave, const Harmonics& target);

/// `wave`, shifted and scaled to stand in for `present` under the same points.
Harmonics fittedInPlaceOf(const Harmonics& wave, const Harmonics& present);

}  // namespace wavematch
