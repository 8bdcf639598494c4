#pragma once

#include "core/analysis/recording.h"
#include "core/match/curves/curve_targets.h"
#include "core/model/edits/edits.h"

/// What the ear wants of a note: the recording's loudness from moment to moment, and its typical spectrum.
namespace wavematch {

/// The gain that gives the cycle the recording's RMS, with errors weighed in decibels.
CurveTargets loudnessTargets(const Recording& recording, const Note& note);

/// On those targets, the gain under which a point is not heard: squared nepers, summed over the frames.
inline constexpr double kLeastHeardLevelGain = 0.011;

/// One step from the note's present curve toward a lower level error. Their error is near the sum of
/// the frames' gaps, in nepers.
/// Kept for released programs. `autoMatch` takes this step itself.
CurveTargets levelErrorTargets(const Recording& recording, const Note& note, CurveId curve);

/// The factor by which the note is typically too quiet, within `range` unless that is empty.
double missingGain(const Recording& recording, const Note& note, TimeRange range);

/// The note's cycle with each harmonic at the share of the sound that it typically has in the recording.
Harmonics withTypicalLevels(const Recording& recording, const Note& note);

/// The note's cycle with its levels moved toward a lower tone error, and its loudness kept.
Harmonics withToneCorrected(const Recording& recording, const Note& note);

/// A stereo note's cycles at the balance that the recording typically has, and as loud together as they were.
Note withTypicalBalance(const Recording& recording, Note note);

}  // namespace wavematch
