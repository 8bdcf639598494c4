#pragma once

#include <optional>

#include "core/dsp/signal.h"

namespace wavematch {

/// The signal without its lowest octaves, if they hold only the room's rumble: they are as loud under the
/// notes as between them, and well under the loudest note. Nothing if no octave is like that.
std::optional<Signal> withoutRumble(const Signal& signal);

}  // namespace wavematch
