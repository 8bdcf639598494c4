#pragma once

#include "core/synth/voice.h"

namespace wavematch {

/// What follows when the player of a held note stops: its release, and the hall.
struct RecordedEnding {
  Seconds start = 0;
  Seconds fall = 0;     ///< The time in which it sinks by 20 dB.
  Seconds endFade = 0;  ///< For a recording that is cut off while it still rings.
};

/// Nothing for a note that dies away, or whose recording is cut off before the player stops.
std::optional<RecordedEnding> recordedEndingOf(const PlayableNote& note);

}  // namespace wavematch
