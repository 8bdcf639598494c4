#pragma once

#include "core/model/note.h"

/// Changing what we take a note's pitch to be, without changing its sound.
namespace wavematch {

/// So many periods of the corrected pitch fill so many of the old one: 2 and 1 for an octave up.
struct PeriodRatio {
  Index corrected = 1;
  Index old = 1;

  double value() const { return static_cast<double>(corrected) / static_cast<double>(old); }
};

/// The simplest that lies within a quarter tone of the correction; 1 and 1 if none does.
PeriodRatio periodRatioOf(Hertz old, Hertz corrected);

/// The same sound as a note of `pitch`: its cycles and harmonics are counted anew.
///
/// Partials that are no harmonics of that pitch become resonances, unless the note is one cycle and they are
/// faint. A note with no frequency points has nothing but its pitch to hold it, and so follows a correction
/// that is no simple ratio.
Note withPitchRedefined(const Note& note, Hertz pitch);

}  // namespace wavematch
