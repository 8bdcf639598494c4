#pragma once

#include "core/model/note.h"

namespace wavematch {

/// Whether the other note is made as long as this one, or is cut off or followed by silence.
enum class Pace : std::uint8_t { Fitted, Own };

/// `other` with the pitch, length, rate and channels of `note`, and without its background. Their attacks
/// begin together, and so do the releases of held notes. Its wave is in step with the note's, and as loud
/// before the amplitude curve. Unless it comes `withItsOwnImage`, it is placed in stereo as the note is.
Note linedUp(const Note& other, const Note& note, Pace pace, bool withItsOwnImage);

}  // namespace wavematch
