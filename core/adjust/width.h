#pragma once

#include "core/adjust/typical_spectrum.h"

namespace wavematch {

/// Multiplies the difference between the channels, against their sum. Each partial stays as loud as it was,
/// and none cancels. At 0 the channels are the same. A mono note stays as it is.
Note withWidth(const Note& note, double factor, const Region& region);

/// The share of the note's power that lies in the difference between its channels: 0 in mono, and a half if
/// they have nothing in common.
double sideShareOf(const Note& note);

}  // namespace wavematch
