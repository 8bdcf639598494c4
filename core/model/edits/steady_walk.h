#pragma once

#include "core/model/note.h"

namespace wavematch {

/// A way to and fro through a note's steady part that never repeats. It turns round where the sound is the
/// same forwards and backwards, such as at the crest of a vibrato, so that no level or pitch ever jumps.
///
/// Time on a curve cannot run backwards. So the walk reads two copies of the steady part, the second
/// reversed, which lie after the note's end. `withSteadyCopies` puts them there.
class SteadyWalk {
 public:
  SteadyWalk(const Note& note, TimeRange steady);

  /// In order. The entry is one of them, and neither the first nor the last.
  std::span<const Seconds> turns() const { return turns_; }
  TimeRange range() const { return {turns_.front(), turns_.back()}; }
  /// Where the copies have the note's own levels, so that one can pass between the two.
  Seconds entry() const { return turns_[entry_]; }

  Seconds inForwardCopy(Seconds time) const { return copiesStart_ + (time - turns_.front()); }
  Seconds inBackwardCopy(Seconds time) const { return inForwardCopy(turns_.back()) + (turns_.back() - time); }
  TimeRange copies() const { return {copiesStart_, inBackwardCopy(turns_.front())}; }

  /// Leg 0 is the note itself up to the entry. Odd legs go forwards, and even ones back.
  struct Leg {
    Index turn = 0;  ///< At which it ends.
    TimeRange times{};
  };
  Leg firstLeg() const { return {entry_, {0, entry()}}; }
  /// Leg `number`, which begins at `turn`. It never allocates.
  Leg legFrom(Index turn, Index number, std::uint32_t seed) const;

  /// Stretches of the copies that lead from the entry back to it, and last about `length` in all.
  std::vector<TimeRange> roundTrip(Seconds length) const;

 private:
  TimeRange between(Index from, Index to) const;
  Index turnNearest(Seconds time) const;

  std::vector<Seconds> turns_;
  Index entry_;
  Seconds copiesStart_;
};

}  // namespace wavematch
