#pragma once

#include "core/dsp/units.h"

namespace wavematch {

/// How many partials and bands of noise can be played in time, learnt from how long the last blocks took.
class PartBudget {
 public:
  struct Limits {
    double fewest = 128;  ///< Each block that is nearly late lowers it a little.
    double firstGuess = 2000;
  };

  PartBudget() : PartBudget(Limits()) {}
  explicit PartBudget(Limits limits) : limits_(limits), parts_(limits.firstGuess), floor_(limits.fewest) {}

  Index parts() const { return static_cast<Index>(parts_); }
  /// A block of `length` with `played` parts has taken `taken` to make.
  void learn(Index played, Seconds taken, Seconds length);

 private:
  /// For a block that took `load` of its time.
  void learnFloor(Index played, double load, Seconds length);

  Limits limits_;
  double parts_;
  double floor_;
};

}  // namespace wavematch
