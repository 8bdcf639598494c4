#pragma once

#include "core/analysis/recording.h"
#include "core/model/edits/edits.h"

/// Cycle points that are taken from the recording by hand. These edit all channels, and leave the overtones.
namespace wavematch {

/// One channel's wave around `time`, against the cycles of `note`. The levels are averaged over a moment, so
/// that a beat's dip is not taken for the timbre. Empty where the recording is silent.
Harmonics recordedWaveAt(const Recording& recorded, const Note& note, Seconds time);

/// Adds a point with the recording's wave, or gives that to the point that is there. The two waves then lie
/// on each other, unless that would bend the pitch audibly. A harmonic drifts to its neighbours only as the
/// recording's does.
Insertion withCycleTakenAt(const Note& note, const Recording& recording, Seconds time);

/// Moves a point as far as its neighbours let it, and takes the recording's wave there.
Note withCycleRetakenAt(const Note& note, const Recording& recording, Index index, Seconds time);

/// Whether the note's wave at `time` lies where the recording's does.
bool isInStepAt(const Note& note, const Recording& recording, Seconds time);

}  // namespace wavematch
