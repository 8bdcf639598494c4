#pragma once

#include <array>
#include <complex>

#include "core/adjust/timing.h"

/// Finding a note's vibrato, and the swings of level and phase that go with it.
namespace wavematch {

inline constexpr Hertz kUsualVibratoRate = 5.5;

/// Values at even steps from time 0.
class Trace {
 public:
  static constexpr Seconds kStep = 0.01;

  Trace() = default;
  explicit Trace(std::vector<double> values) : values_(std::move(values)) {}

  /// `valueAt(time)` over `duration`.
  template <typename ValueAt>
  static Trace of(Seconds duration, ValueAt valueAt) {
    std::vector<double> values(static_cast<Index>(duration / kStep) + 2);
    for (Index i = 0; i < std::ssize(values); ++i) {
      values[i] = valueAt(i * kStep);
    }
    return Trace(std::move(values));
  }

  Index size() const { return std::ssize(values_); }
  double operator[](Index step) const { return values_[step]; }
  double& operator[](Index step) { return values_[step]; }
  /// Between the steps it is a cubic.
  double at(Seconds time) const;

  /// Averaged twice over `length`, which takes out whatever repeats in that time. Its ends are mirrored.
  Trace smoothed(Seconds length) const;
  /// The same, but each step counts by its weight, and nothing lies beyond the ends.
  Trace smoothed(Seconds length, const Trace& weights) const;
  /// The integral from time 0.
  Trace integrated() const;

 private:
  std::vector<double> values_{0, 0};
};

struct Vibrato {
  Cents depth = 0;  ///< To each side, of all that moves the pitch at 3 to 10 Hz.
  Hertz rate = kUsualVibratoRate;
  bool regular = false;  ///< If not, the note has only a jitter, and the rate means nothing.
  Trace levels{};        ///< The note's, against its peak.
  Trace loudness{};      ///< 1 where the note is loud enough for its pitch to count.
  Trace depths{};
  Trace angles{};      ///< Where the swing is, in radians: the pitch is highest at each whole turn.
  Trace steadiness{};  ///< 1 where the swings of a level can be told from the attack and the release; else 0.
};

Vibrato vibratoOf(const Note& note, const Timing& timing);

/// What of a trace swings in step with a vibrato: the first three harmonics of the swing, as they slowly
/// change.
class Swing {
 public:
  static constexpr Index kHarmonics = 3;
  /// A weight for each harmonic of the swing. At one angle, they are its turn to the power of 1, 2 and 3.
  using Weights = std::array<std::complex<double>, kHarmonics>;
  Swing(const Trace& trace, const Vibrato& vibrato);

  /// If the vibrato were at `angle` at that time.
  double at(Seconds time, Radians angle) const;
  /// At a step of the trace, which is much quicker.
  double atStep(Index step, const Weights& weights) const;
  /// To each side, of a sine of the same power.
  double depthAt(Seconds time) const;

 private:
  std::array<Trace, kHarmonics> cosines_;
  std::array<Trace, kHarmonics> sines_;
};

}  // namespace wavematch
