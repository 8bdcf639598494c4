#pragma once

#include "core/analysis/mains_hum.h"
#include "core/analysis/recording.h"
#include "core/model/note.h"

namespace wavematch {

/// When a note stands clear of its recording's background, and how loud it is itself.
struct Presence {
  Curve level = Curve::constant(1);  ///< Its RMS, against `peak`.
  double peak = 1;
  TimeRange clear{};    ///< From its onset until it has sunk into the background.
  TimeRange loud{};     ///< Here the background cannot be told from the note's own noise.
  Seconds drowned = 0;  ///< From here on the background is the louder, so no pitch can be read.
  Hertz lowest = 0;     ///< What lies under this is a knock, or the room.
  /// Of each channel. It may lie so near a harmonic that no band could keep the two apart.
  std::array<MainsHum, 2> hums{};

  /// Whether the background can be read at a time, with frames that reach so far to each side.
  bool showsBackground(Seconds time, Seconds reach) const {
    return time < clear.start - reach || time > loud.end + reach;
  }
};

/// Over the channels that the note has.
Presence presenceOf(const Recording& recording, const Note& note);

/// Where the note's layers follow the recording. Before and after that they hold their balance, so that the
/// amplitude can be raised there. It leaves out only what the amplitude curve keeps quiet.
TimeRange followedRangeOf(const Presence& presence, const Note& note);

/// The curve without its points outside `range`, so that it holds its values at the two ends.
Curve heldOutside(const Curve& curve, TimeRange range);

}  // namespace wavematch
