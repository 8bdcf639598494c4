#pragma once

#include "core/dsp/units.h"

namespace wavematch {

/// How many partials and bands of noise can be played in time, learnt from how long the last blocks took.
class PartBudget {
 public:
  Index parts() const { return static_cast<Index>(parts_); }
  /// A block of `length` with `played` parts has taken `taken` to make.
  void learn(Index played, Seconds taken, Seconds length);

 private:
  static constexpr double kFirstGuess = 2000;

  double parts_ = kFirstGuess;
};

}  // namespace wavematch
