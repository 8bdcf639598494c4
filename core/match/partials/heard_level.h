#pragma once

#include "core/dsp/fft.h"
#include "core/match/curves/curve_targets.h"

namespace wavematch {

/// How loud a partial is to the ear, whatever its phase does. Least squares lets a faint partial fall silent
/// once its phase is not worth following; these targets keep it sounding for as long as the recording's does.
class HeardLevel {
 public:
  HeardLevel() = default;
  /// `weights` turn a squared level into a share of the recording's energy.
  HeardLevel(std::span<const Seconds> times, std::span<const Complex> levels, std::span<const float> weights);

  /// As a share of the energy in a second.
  double highestPower() const;

  /// A level that is wrong by its own size costs `costInSecond`, unless its power lies under `floor`.
  void weigh(double costInSecond, double floor);

  /// What it costs to have a steady partial of `level` instead. A mistuned sine costs twice: for the peak
  /// that it adds and the one that it misses.
  double costOfSteady(double level, bool inTune) const;

  /// For each of `count` samples, how many times its weight it deserves for the sake of a stray line; empty
  /// if none deserves more.
  std::vector<float> boosts(Index count) const;

  /// `targets` with ours among them.
  CurveTargets addedTo(CurveTargets targets) const;

 private:
  struct Stretch {
    Seconds time = 0;
    double weight = 0;  ///< For each second.
    double line = 0;    ///< The squared level of the partial itself.
    double noise = 0;   ///< And of the noise that is heard as one with it.
    double stray = 0;   ///< And of a line elsewhere in the band, which only the phase curve can reach.
  };

  /// The squared level against which an error counts.
  double maskOf(const Stretch& stretch) const { return stretch.noise + floor_ / stretch.weight; }

  std::vector<Stretch> stretches_;
  Seconds length_ = 0;  ///< Of each.
  double cost_ = 0;     ///< For each.
  double floor_ = 0;
};

}  // namespace wavematch
