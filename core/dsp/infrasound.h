#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

inline constexpr Hertz kLowestAudible = 20;

/// The signal with every bin under 20 Hz of its whole-length DFT set to zero. Linear in the length,
/// whatever that length's prime factors.
Signal withoutInfrasound(Signal signal);

}  // namespace wavematch
