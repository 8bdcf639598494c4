#pragma once

#include "core/match/auto_match.h"
#include "core/match/cycle/ridge.h"

namespace wavematch {

/// Makes the ridge pass through the note's locked frequency points. It is moved by whole cycles, which
/// changes no sound, and with `turnCycle` by a fraction too, the cycle turning with it. Where two locked
/// points disagree with the recording on the cycles between them, it slips at the quietest place.
void reconcile(Ridge& ridge, const Recording& recording, const Note& note, bool turnCycle);

/// For the frequency curve. The ear minds the pitch of quiet stretches more than the waveform does.
CurveTargets ridgeTargets(const Ridge& ridge, const Recording& recording, const Note& note, Aim aim);

/// The pitch at which the ridge both begins and ends, if it does so exactly. As the cycle's frequency,
/// it spares the frequency curve those stretches.
std::optional<Hertz> pitchAtBothEnds(const Ridge& ridge, const Recording& recording);

/// A frequency curve with a point at every frame.
Curve ridgeCurve(const Ridge& ridge, const Recording& recording);

}  // namespace wavematch
