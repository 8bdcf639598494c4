#pragma once

#include "core/dsp/signal.h"
#include "core/match/curves/curve_targets.h"
#include "core/model/edits/edits.h"

/// Least squares on the samples themselves. Each function holds the rest of the note still, and its
/// targets' error is the waveform's squared error, less a constant.
namespace wavematch {

/// Targets with the rules of one of the note's curves, and nothing in them yet.
CurveTargets emptyTargets(const Note& note, CurveId curve);

/// Exact, for an amplitude curve.
CurveTargets gainTargets(const Signal& recording, const Note& note, CurveId curve);

/// For the frequency curve: good within a small part of a period of where it is now.
CurveTargets alignmentTargets(const Signal& recording, const Note& note);

/// The same two with one target for each `block`, instead of each 2 ms.
CurveTargets gainTargetsIn(Seconds block, const Signal& recording, const Note& note, CurveId curve);
CurveTargets alignmentTargetsIn(Seconds block, const Signal& recording, const Note& note);

/// The best `count` harmonics under the note's curves.
Harmonics leastSquaresCycle(const Signal& recording, const Note& note, Index count);

}  // namespace wavematch
