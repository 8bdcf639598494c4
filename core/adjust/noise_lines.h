#pragma once

#include <functional>

#include "core/model/note.h"

namespace wavematch {

/// The band of one channel of `note`, with the blur that it has at each harmonic multiplied by `gainOf` that
/// harmonic. The floor between the harmonics stays. Its spectrum comes out the same in both channels.
NoiseBand withLinesChanged(NoiseBand band, const Note& note, const std::function<double(Index)>& gainOf);

}  // namespace wavematch
