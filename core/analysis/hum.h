#pragma once

#include <optional>

#include "core/dsp/signal.h"

namespace wavematch {

/// Subtracts mains hum, if there is enough to mislead the analysis, and returns its frequency: 50 or 60 Hz.
std::optional<Hertz> removeHum(Signal& signal);

}  // namespace wavematch
