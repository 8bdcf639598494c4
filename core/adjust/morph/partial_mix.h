#pragma once

#include "core/adjust/morph/partial_pairs.h"

namespace wavematch {

/// What the partials of a morph depend on.
struct PartialMix {
  const Note* own;
  const Note* other;
  const Amount* amount;
  const VibratoMix* vibrato;
  Seconds pivot;  ///< Near this time, the wave has the shape that lies between those of the two notes.
};

/// Gives each channel of the morph its overtones and resonances. They must have their frequency curve.
void setPartials(std::span<Note> channels, std::span<const PartialPair> pairs, const PartialMix& mix);

}  // namespace wavematch
