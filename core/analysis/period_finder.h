#pragma once

#include <optional>

#include "core/dsp/signal.h"

namespace wavematch {

/// The rate at which the wave repeats, if it does.
std::optional<Hertz> findPeriod(const Signal& signal);

}  // namespace wavematch
