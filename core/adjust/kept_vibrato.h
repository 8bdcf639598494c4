#pragma once

#include <optional>

#include "core/adjust/vibrato.h"

namespace wavematch {

/// Takes a note's vibrato out of a stretch that is to become longer or shorter, and then puts it back at its
/// own rate. It does nothing to a note without a regular vibrato.
class KeptVibrato {
 public:
  KeptVibrato(const Note& note, const Timing& timing, TimeRange stretch);

  const Note& straightened() const { return straight_; }
  /// `retimed` is that note, with the stretch `factor` times as long.
  Note restoredTo(Note retimed, double factor) const;

 private:
  /// It fades in and out within the stretch.
  double weightAt(Seconds time) const;

  Note straight_;
  TimeRange stretch_;
  Vibrato vibrato_;
  std::optional<Swing> pitch_;  ///< In cycles.
  std::vector<std::optional<Swing>>
      levels_;  ///< In nepers, for each curve that can swing, channel by channel.
};

}  // namespace wavematch
