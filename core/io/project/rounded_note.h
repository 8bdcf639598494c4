#pragma once

#include "core/model/note.h"

namespace wavematch {

enum class Rounding : std::uint8_t {
  Fine,
  Coarse,  ///< A digit fewer in the strong partials, the amplitude and the frequency.
};

/// The same sound in numbers of few decimal digits, as an instrument file keeps it. Levels are rounded in
/// proportion to themselves, so a quiet part can be turned up. Tied channels stay tied, the noise keeps its
/// samples, and rounding again changes nothing. The note must be valid.
Note roundedNote(const Note& note, Rounding rounding);

}  // namespace wavematch
