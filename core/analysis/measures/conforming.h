#pragma once

#include "core/dsp/resample.h"

namespace wavematch {

/// `other` at the rate of `reference`, and cut or padded to its length.
inline Signal conformedTo(const Signal& reference, Signal other) {
  if (other.sampleRate != reference.sampleRate) {
    other = resampled(other, reference.sampleRate);
  }
  other.samples.resize(reference.samples.size());
  return other;
}

}  // namespace wavematch
