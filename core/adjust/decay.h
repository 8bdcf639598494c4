#pragma once

#include "core/adjust/region.h"

namespace wavematch {

/// Multiplies the time that the decay takes, for every partial alike. A knock and a vibrato keep their own
/// pace. The note grows if it must, but never shrinks.
Note withDecay(const Note& note, double factor, const Region& region);

}  // namespace wavematch
