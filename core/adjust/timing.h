#pragma once

#include "core/adjust/region.h"

/// Adjustments of how a note begins and ends.
namespace wavematch {

struct Timing {
  TimeRange attack{};  ///< From the onset until the note is loud.
  TimeRange decay{};  ///< A dying note's from its peak, or a held one's release; to where it can no longer be
                      ///< heard.
  bool held = false;
  Seconds attackTime = 0;  ///< For the level to rise from 10% to 90%.
  Seconds decayTime =
      0;  ///< For it to fall by 30 dB, at the pace at which it does fall. 0 if it hardly falls.
};

Timing timingOf(const Note& note);

/// Multiplies the length of the attack, and makes up for that soon after it. The frequency curve stays. The
/// note grows only if it is too short for the new attack.
Note withAttack(const Note& note, double factor, const Region& region);

/// Multiplies the time that the decay takes, for every partial alike. The note grows if it must, but never
/// shrinks.
Note withDecay(const Note& note, double factor, const Region& region);

}  // namespace wavematch
