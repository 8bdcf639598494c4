#pragma once

#include <optional>

#include "core/dsp/signal.h"
#include "core/model/curve.h"

namespace wavematch {

/// The cycles elapsed in a sound that is close to one sine, such as a kick drum, from its zero crossings.
/// It needs no period to be like the last, so it follows the fastest fall. It covers the loud part and what
/// is regular beside it. Nothing if the crossings are irregular, as those of noise or of several partials
/// are.
std::optional<Curve> cyclesByCrossingsOf(const Signal& signal);

}  // namespace wavematch
