#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/signal.h"
#include "core/match/partials/partial_series.h"
#include "core/model/note.h"

/// In a struck note's spectrum, the attack fills the valleys between the modes that ring on.
namespace wavematch {

/// The power spectrum of the recording with its decay undone, by way of `fft`, which must hold all of it.
std::vector<float> ringingPowerOf(const Signal& recording, const Note& note, RealFft& fft);

/// The prominent peaks of either spectrum, where `leastShare` is of the plain one's energy.
std::vector<Peak> resonancePeaks(std::span<const float> plain, std::span<const float> ringing, Index width,
                                 double leastShare);

}  // namespace wavematch
