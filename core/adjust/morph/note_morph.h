#pragma once

#include <memory>

#include "core/adjust/adjustments.h"
#include "core/adjust/morph/lining_up.h"

namespace wavematch {

inline bool anyTravels(MorphedTraits traits) {
  return traits.timbre || traits.loudness || traits.vibrato || traits.noise;
}

/// The way from a note to another's sound, at the first note's pitch and length and in its channels. Making
/// it takes a moment; after that, any place on the way is quick to reach. It is immutable, and cheap to copy.
class NoteMorph {
 public:
  NoteMorph(const Note& note, const Note& other, MorphedTraits traits = {}, Pace pace = Pace::Fitted);

  /// `amount` runs along the note, from 0 for the very note to 1 for the other's sound. The result is a valid
  /// note of ordinary points, with the note's own background.
  Note at(const Curve& amount) const;

 private:
  struct Ends;

  std::shared_ptr<const Ends> ends_;
};

}  // namespace wavematch
