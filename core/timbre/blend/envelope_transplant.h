#pragma once

#include "core/dsp/signal.h"
#include "core/model/curve.h"

namespace wavematch {

/// The smooth curve, against the frame, through the crest of each block; with a `sign` of −1, through the
/// depth of its trough.
Curve blockEnvelope(std::span<const float> samples, Frames block, float sign);

/// The energy under a Hann window of four blocks, at every hop.
std::vector<double> localEnergies(std::span<const float> samples, Frames block);

inline Frames energyHopOf(Frames block) {
  return std::max<Frames>(1, block / 2);
}

/// The sound with the crests and troughs of `modifier`, which has its length (Middleton 2021). Each
/// polarity has its own gain, so zero crossings stay. The level then follows the modifier's too, whatever
/// the two waves' crest factors. `block` should hold a period; `amount` runs from 0 to 1.
Signal withEnvelopeOf(Signal sound, const Signal& modifier, Frames block, double amount);

}  // namespace wavematch
