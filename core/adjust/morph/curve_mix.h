#pragma once

#include "core/adjust/morph/vibrato_mix.h"

/// The amplitude and frequency curves of a morph. They get as few points as will do.
namespace wavematch {

/// `other` is lined up with `own`. `nepers`, if given, is a further gain.
Curve amplitudeBetween(const Curve& own, const Curve& other, const Amount& amount, const SwingPair& swings,
                       const VibratoMix& vibrato, const Trace* nepers, Seconds duration);

/// In hertz.
SwingPair swingsOfPitches(const Note& own, const Note& other, const VibratoPair& vibratos);

Curve frequencyBetween(const Note& own, const Note& other, const SwingPair& swings,
                       const VibratoMix& vibrato);

}  // namespace wavematch
