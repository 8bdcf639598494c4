#pragma once

#include "core/analysis/envelopes/contour.h"
#include "core/model/note.h"

namespace wavematch {

/// The note with the contour as its amplitude, scaled so that the sound's RMS is `loudness`. With
/// `useLower`, a contour's lower side becomes a separate lower curve.
Note withContour(Note note, const Contour& contour, double loudness, bool useLower = false);

/// `note` with the amplitude of `shaped` drawn by at most `points` points. Its locked points stay.
Note withAmplitudeLike(const Note& note, const Note& shaped, Index points);

}  // namespace wavematch
