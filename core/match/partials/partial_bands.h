#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/sound.h"
#include "core/model/note.h"

namespace wavematch {

/// One partial's share of a recording, as a slowly changing complex level: the share is
/// Re value(t) · exp(2πi · ratio · φ(t)), or for a resonance Re value(t) · exp(2πi · ratio · t).
struct PartialBand {
  int harmonic = 0;  ///< 0 for a resonance.
  double ratio = 0;
  std::vector<Seconds> times;
  std::vector<Complex> values;
};

/// Cuts the recording into bands that add up to it: one round each spectral peak that is no overtone
/// and holds more than `leastShare` of the energy, and one for each overtone, on a series that may be
/// stretched. The overtones follow the note's frequency curve.
/// Kept for released programs. Use `partialBandsOfChannels`.
std::vector<PartialBand> partialBands(const Signal& recording, const Note& note, double leastShare);

/// The same bands for each channel, in the same order: they are chosen by the channels' powers together.
std::vector<std::vector<PartialBand>> partialBandsOfChannels(const Sound& recording, const Note& note,
                                                             double leastShare);

}  // namespace wavematch
