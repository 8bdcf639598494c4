#pragma once

#include "core/model/outline.h"

/// A note that is set to die away may be cut off while it still rings. On a key, it then fades toward its
/// end. One that is left on automatic ends as it was recorded, so that stored instruments keep their sound.
namespace wavematch {

/// The louder the note is at its end, the longer. It is 0 for one that is not set to die away, or has died
/// away by then.
Seconds endFadeOf(const Note& note, const Outline& outline);
/// The same for any note that dies away from `start` on.
Seconds fadeOfCut(const Note& note, Seconds start);

/// The gain where `left` remains of the note.
inline double gainOfEndFade(Seconds left, Seconds fade) {
  return left < fade && fade > 0 ? square(std::max(0.0, left) / fade) : 1;
}

}  // namespace wavematch
