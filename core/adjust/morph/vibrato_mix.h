#pragma once

#include <optional>

#include "core/adjust/morph/amount.h"
#include "core/adjust/vibrato.h"

/// Two vibratos of different rates would beat. So a morph has one, whose rate and depth lie between theirs.
namespace wavematch {

struct VibratoPair {
  Vibrato own{};
  Vibrato other{};
};

/// What of one quantity swings with the vibrato in each of the two notes.
struct SwingPair {
  std::optional<Swing> own{};
  std::optional<Swing> other{};

  bool empty() const { return !own && !other; }
};

/// The swings of two level curves in nepers, and of two phase curves.
SwingPair swingsOfLevels(const Curve& own, const Curve& other, const VibratoPair& vibratos, Seconds duration);
SwingPair swingsOfPhases(const Curve& own, const Curve& other, const VibratoPair& vibratos, Seconds duration);

class VibratoMix {
 public:
  ///  `pivot` is where it should be most like the other note's.
  VibratoMix(const VibratoPair& vibratos, Amount amount, Seconds duration, Seconds pivot);

  const Amount& amount() const { return amount_; }

  /// What to add to a quantity that has been mixed by `share`, so that it swings with the one vibrato. There
  /// is
  /// none if it already does.
  std::optional<Trace> changeOf(const SwingPair& swings, const Amount& share) const;
  /// Enough times to hold a swing.
  const std::vector<Seconds>& times() const { return times_; }

 private:
  /// Where the one vibrato is, and where each note's own would be.
  struct Step {
    double amount = 0;
    Swing::Weights morph{};
    Swing::Weights own{};
    Swing::Weights other{};
  };

  bool bothRegular_;
  Amount amount_;
  std::vector<Step> steps_;
  std::vector<Seconds> times_;
};

}  // namespace wavematch
