#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"

namespace wavematch {

inline constexpr Decibels kPitchRange = 30;

/// How far a sound's pitch lies from a recording's, over the recording's top 30 dB. Both are smoothed over 35
/// ms. A steady offset counts only as far as it leaves the pitches of the recording's own strong partials.
struct PitchGap {
  Cents mean = 0;
  Cents worst = 0;  ///< The largest mean over a tenth of a second.
};

/// Of the note's frequency curve, as its cycle points bend it. Nothing if the recording has a pitch for less
/// than a tenth of a second.
std::optional<PitchGap> curvesPitchGap(const Recording& recording, const Note& note);

/// Of any sound, whose pitch is followed near the recording's.
std::optional<PitchGap> pitchGapOf(const Recording& recording, Signal other);

/// Of a note and its sound. One cycle has exactly the pitch of its curve, so only overtones need following.
std::optional<PitchGap> pitchGapOf(const Recording& recording, const Note& note, const Signal& sound);

}  // namespace wavematch
