#pragma once

#include "core/model/note.h"

namespace wavematch {

/// From `begin` up to `end`.
struct FrameSpan {
  Frames begin = 0;
  Frames end = 0;

  bool overlaps(FrameSpan other) const { return begin < other.end && other.begin < end; }
};

/// The frames outside which two notes of one length and rate give the same samples.
struct NoteChange {
  FrameSpan carrier;  ///< Of the wave before the amplitude curves.
  FrameSpan sound;
};

NoteChange changeBetween(const Note& before, const Note& after);

}  // namespace wavematch
