#pragma once

#include "core/model/stereo.h"

namespace wavematch {

/// Whether an edit of one channel's levels and phases reaches the other channel.
enum class Linking : std::uint8_t { Together, Apart };

/// Takes in an edit that was made to `channelOf(note, side)`, and that has left it the same partials and
/// bands. If the channels move together, the other's levels change by the same factors and its phases by the
/// same angles.
Note withChannelEdited(const Note& note, Side side, Note edited, Linking linking);

}  // namespace wavematch
