#pragma once

#include "core/dsp/signal.h"

namespace wavematch {

/// Where a high-pass rises from nothing to all, by half a cosine.
struct TransitionBand {
  Hertz stop = 0;
  Hertz pass = 0;

  double gainAt(Hertz frequency) const {
    return square(std::sin(kPi / 2 * std::clamp((frequency - stop) / (pass - stop), 0.0, 1.0)));
  }
};

/// A zero-phase filter, with silence beyond both ends. It is quick if the band lies far under the sample
/// rate.
Signal highPassed(Signal signal, TransitionBand band);

}  // namespace wavematch
