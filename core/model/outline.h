#pragma once

#include "core/model/note.h"

/// Where a note begins, settles and ends, read from its curves.
namespace wavematch {

/// Harmonic k of the cycle at `time`, with an overtone's level and phase where one replaces it.
Harmonics harmonicsAt(const Note& note, Seconds time);
/// The RMS of all partials at `time`, under the amplitude curves and over all channels.
std::vector<double> levelsOf(const Note& note, std::span<const Seconds> times);

inline constexpr Seconds kShortestLoop = 0.1;

struct Outline {
  TimeRange audible;  ///< Within 40 dB of the peak.
  Seconds attackEnd = 0;
  Seconds releaseStart = 0;
  /// A steady stretch whose ends are alike. A note that dies away by itself has none.
  std::optional<TimeRange> loop{};
  Hertz pitch = 440;  ///< What a held key sounds at: the loop's mean, else the note's.
};

Outline outlineOf(const Note& note);
/// Much quicker. Its pitch is the cycle's.
Outline outlineWithoutLoop(const Note& note);

}  // namespace wavematch
