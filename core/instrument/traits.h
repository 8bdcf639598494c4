#pragma once

#include "core/model/outline.h"

namespace wavematch {

/// What a note is placed and compared by.
struct NoteTraits {
  Outline outline{};
  Decibels level = 0;       ///< Of its loudest 0.4 s.
  Decibels brightness = 0;  ///< Of its harmonics' centroid, against its pitch.
};

NoteTraits traitsOf(const Note& note);
/// Their `level` alone.
Decibels loudestLevelOf(const Note& note);

}  // namespace wavematch
