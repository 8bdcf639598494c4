#pragma once

#include "core/analysis/recording.h"
#include "core/model/edits/edits.h"

/// What the recording suggests for a point: the targets of snapping.
namespace wavematch {

/// The gain at which the note is as loud as the recording around `time`. With a separate lower
/// curve, each curve answers for the samples of its own sign.
double gainOfRecording(const Recording& recording, const Note& note, CurveId curve, Seconds time);

/// The time nearest to `time` at which the recording looks most like the note's wave at `cycles`.
Seconds nearestAlignedTime(const Recording& recording, const Note& note, Cycles cycles, Seconds time);

/// The count nearest to `cycles` at which the note's wave looks most like the recording at `time`.
Cycles nearestAlignedCycles(const Recording& recording, const Note& note, Cycles cycles, Seconds time);

/// The aligned time for frequency point `index` at which no cycle has slipped between it and its nearer
/// neighbour. A lone point has none.
std::optional<Seconds> unslippedTime(const Recording& recording, const Note& note, Index index);

/// The aligned count for frequency point `index`, not the first, at which the stretch before it holds
/// as many cycles as the recording does.
Cycles unslippedCycles(const Recording& recording, const Note& note, Index index);

}  // namespace wavematch
