#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

/// A stretch of sound between two dips of the level.
struct Stretch {
  TimeRange times;
  /// Whether a rest or an attack parts it from the one before. A mere dip may be beating or a swell.
  bool fresh = true;
};

/// Cuts at every dip of 7 dB or more, deeper among faint sounds, and leaves out the silence around each
/// stretch.
std::vector<Stretch> stretchesOf(const Signal& signal);

}  // namespace wavematch
