#pragma once

#include <functional>

#include "core/model/note.h"

namespace wavematch {

/// A change of the blur that a band of noise has at each harmonic. The floor between the harmonics stays.
struct LineChange {
  std::function<double(Index harmonic)> gainOf = [](Index) { return 1.0; };
  double width = 1;  ///< At most 1.
};

/// The band of one channel of `note`, so changed. Its spectrum comes out the same in both channels.
NoiseBand withLinesChanged(NoiseBand band, const Note& note, const LineChange& change);

}  // namespace wavematch
