#pragma once

#include "core/model/outline.h"

/// A note that is not held may be cut off while it still rings. On a key, it then fades toward its end.
namespace wavematch {

/// The louder the note is at its end, the longer. It is 0 for one that is held, or has died away by then.
Seconds endFadeOf(const Note& note, const Outline& outline);

/// The gain where `left` remains of the note.
inline double gainOfEndFade(Seconds left, Seconds fade) {
  return left < fade && fade > 0 ? square(std::max(0.0, left) / fade) : 1;
}

}  // namespace wavematch
