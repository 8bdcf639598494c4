#pragma once

#include "core/timbre/morph/morph.h"

namespace wavematch {

struct MorphRequest {
  Index count = 5;  ///< Of the trajectories, how many come from the second sound.
  MorphOrder order = MorphOrder::Upward;
  Reduction reduction{};
};

/// Two sounds from their onsets on, and the trajectories between them.
struct Morph {
  Signal first;
  Signal second;
  Mfcc ofFirst{};
  Mfcc ofSecond{};
  Mfcc aim{};

  Signal asNoise() const { return noiseWith(aim); }
  Signal firstFiltered() const { return transferred(first, aim); }
};

/// If `second` is empty, the first is only reduced.
Morph morphOf(const Signal& first, const Signal& second, const MorphRequest& request);

}  // namespace wavematch
