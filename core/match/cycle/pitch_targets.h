#pragma once

#include "core/match/curves/curve_fit.h"
#include "core/match/cycle/ridge.h"
#include "core/model/note.h"

/// What the ear wants of the frequency curve: the recording's pitch first, and then its waveform.
namespace wavematch {

/// Moves the ridge onto the recording's pitch. It keeps its alignment only as far as that can be had for
/// about a cent, and may lie a few steady cents off.
void holdToPitch(Ridge& ridge, const Recording& recording);

/// The targets with the recording's pitch as the slope, at the steady offset that their values have from it.
CurveTargets withPitchAsSlope(CurveTargets targets, const Recording& recording);

/// For a smooth frequency curve along a ridge that is held to the pitch.
CurveTargets pitchTargets(const Ridge& ridge, const Recording& recording, const Note& note);

/// On those targets, the gain under which a point makes no difference to the ear.
double leastHeardPitchGain(const Recording& recording);

}  // namespace wavematch
