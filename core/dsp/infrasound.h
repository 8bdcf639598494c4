#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

inline constexpr Hertz kLowestAudible = 20;

/// The signal less its mean, under a zero-phase high-pass that rises from 15 to 25 Hz by half a cosine.
/// Beyond both ends lies silence, so nothing wraps round. The time is linear in the length.
Signal withoutInfrasound(Signal signal);

}  // namespace wavematch
