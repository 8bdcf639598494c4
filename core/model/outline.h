#pragma once

#include "core/model/note.h"

/// Where a note begins, settles and ends, read from its curves.
namespace wavematch {

/// Harmonic k of the cycle at `time`, with an overtone's level and phase where one replaces it.
Harmonics harmonicsAt(const Note& note, Seconds time);
/// The RMS of all partials at `time`, under the amplitude curves and over all channels.
std::vector<double> levelsOf(const Note& note, std::span<const Seconds> times);

Hertz meanPitchOver(const Note& note, TimeRange range);

inline constexpr Seconds kShortestLoop = 0.1;

struct Outline {
  TimeRange audible;  ///< Within 40 dB of the peak.
  Seconds attackEnd = 0;
  Seconds releaseStart = 0;
  /// The marked loop, or else a long steady stretch whose ends are alike. A note that dies away by itself has
  /// none.
  std::optional<TimeRange> loop{};
  Hertz pitch = 440;  ///< What a held key sounds at: the mean of `heldPart`, else the note's.
  /// All of the steady part, through which a held note wanders. It has none, and circles its loop, if that is
  /// marked, or if the part is very short or pulses regularly.
  std::optional<TimeRange> steady{};

  /// Whether it goes on for as long as a key is down.
  bool isHeld() const { return loop.has_value(); }
  /// What a key goes on playing for as long as it is held.
  std::optional<TimeRange> heldPart() const { return steady ? steady : loop; }
};

Outline outlineOf(const Note& note);
/// Much quicker. Its pitch is the cycle's.
Outline outlineWithoutLoop(const Note& note);

}  // namespace wavematch
