#pragma once

#include "core/dsp/sound.h"

namespace wavematch {

/// Where a sound that has lost its infrasound starts suddenly out of silence; 0 if it does not. What lies
/// before that is only the filter's ringing, which is too slow to bend the wave.
Seconds suddenOnsetOf(const Sound& sound);

}  // namespace wavematch
