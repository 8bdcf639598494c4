#pragma once

#include "core/adjust/region.h"

/// How a note begins and ends.
namespace wavematch {

inline constexpr Seconds kShortestAttack = 0.004;
inline constexpr Seconds kShortestSustain = 0.1;
inline constexpr Decibels kMeasuredFall = 30;

struct Timing {
  TimeRange attack{};  ///< From the onset until the note is loud.
  TimeRange decay{};  ///< A dying note's from its peak, or a held one's release; to where it can no longer be
                      ///< heard.
  bool held = false;
  Seconds attackTime = 0;  ///< For the level to rise from 10% to 90%.
  Seconds decayTime =
      0;  ///< For it to fall by 30 dB, at the pace at which it does fall. 0 if it hardly falls.

  /// Whether it is held for more than a moment.
  bool isSustained() const { return held && decay.start - attack.end >= kShortestSustain; }
};

Timing timingOf(const Note& note);

/// The same with a closer look at a quick attack, which takes longer.
Timing exactTimingOf(const Note& note);

}  // namespace wavematch
