#pragma once

#include "core/analysis/measures/mel_bands.h"

namespace wavematch {

/// A harmonic's part in a mel band's power.
struct BandShare {
  Index harmonic;  ///< From 0.
  Index band;
  double weight;
};

/// Those of `count` harmonics, in their order.
std::vector<BandShare> bandSharesOf(Index count, Hertz pitch, int sampleRate, const MelFraming& framing);

}  // namespace wavematch
