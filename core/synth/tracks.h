#pragma once

#include "core/model/note.h"

namespace wavematch {

/// A partial at one time: `level · cos(phase)`.
struct TrackPoint {
  Hertz frequency = 0;
  double level = 0;
  Radians phase = 0;
};

/// A note as the sinusoids that analysis programs exchange. Noise is left out.
struct Tracks {
  std::vector<Seconds> times;
  std::vector<std::vector<TrackPoint>> partials;  ///< From the lowest; each has a point for each time.
};

/// Leaves out harmonics 90 dB under the strongest. Throws std::invalid_argument beyond 20 million points.
Tracks tracksOf(const Note& note, Seconds step);

}  // namespace wavematch
