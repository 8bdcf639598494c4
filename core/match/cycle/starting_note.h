#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"

/// Taking a cycle straight from the recording, as matching by hand does.
namespace wavematch {

/// The middle of a loud, steady period whose harmonic levels are typical of the note.
Seconds steadyTimeOf(const Recording& recording);

/// What a recording opens as: its steady cycle, with a peak of 1, repeated at its pitch and at its
/// mean level, with an amplitude point at each end. The waves coincide where the cycle was taken.
Note startingNote(const Recording& recording);

/// The note with the period around `time` as its one cycle, as loud as the old one and in step with it.
/// Silence is not taken.
Note withCycleFrom(Note note, const Recording& recording, Seconds time);

/// The note with one cycle from elsewhere, as loud as the old one and in step with it.
Note withCycle(Note note, const Harmonics& cycle);

/// The note at the pitch of `recording`, which has been analysed anew, with its cycle taken again.
Note withPitchOf(const Note& note, const Recording& recording, double ratio);

}  // namespace wavematch
