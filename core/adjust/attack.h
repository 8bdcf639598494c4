#pragma once

#include "core/adjust/region.h"

namespace wavematch {

/// Multiplies the rise from 10% to 90%, and makes up for that soon after it. What lies before the attack
/// stays, and so does the frequency curve. The note grows only if it is too short for the new attack.
Note withAttack(const Note& note, double factor, const Region& region);

/// The same with the length of that rise.
Note withAttackTime(const Note& note, Seconds rise, const Region& region);

}  // namespace wavematch
