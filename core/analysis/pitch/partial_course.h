#pragma once

#include "core/dsp/signal.h"
#include "core/model/edits/edits.h"

namespace wavematch {

/// How one partial of a note really moves in the recording.
struct PartialCourse {
  Curve level;     ///< On the scale of the partial's own level curve: with the amplitude divided out.
  Curve detuning;  ///< Cents from the whole multiple of the pitch, or from a resonance's frequency.
};

PartialCourse partialCourse(const Signal& recording, const Note& note, PartialId partial);

/// The same detuning for the note's own partial.
Cents detuningAt(const Note& note, PartialId partial, Seconds time);

}  // namespace wavematch
