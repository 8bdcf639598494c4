#pragma once

#include <optional>

#include "core/dsp/signal.h"

namespace wavematch {

/// Subtracts mains hum, if there is enough to mislead the analysis, and returns its frequency: 50 or 60 Hz.
/// Hum is told from a note by lasting, at one level, through the sound's quietest half second.
std::optional<Hertz> removeHum(Signal& signal);

}  // namespace wavematch
