#pragma once

#include "core/analysis/recording.h"
#include "core/dsp/progress.h"
#include "core/model/edits/edits.h"

/// Laying points along a stroke of the pointer. Each step replaces a curve's points over the stroke's times
/// with as few as follow it. Locked points stay, and so do the points to each side.
namespace wavematch {

/// One place of a stroke, for each pixel that it has crossed.
struct StrokeSample {
  Seconds time = 0;
  double value = 0;  ///< A gain, or for the frequency curve a pitch.
  double pixel = 0;  ///< How much a pixel is of the value there: the hand is no more exact than that.
};

/// Follows the hand. The times rise, and lie within the note. Fewer than two samples change nothing.
Note withStrokeDrawn(const Note& note, CurveId id, std::span<const StrokeSample> stroke);

/// Follows the recording's loudness, or for the frequency curve its pitch.
Note withRecordingFollowed(const Recording& recording, const Note& note, CurveId id, TimeRange times,
                           Progress& progress);

}  // namespace wavematch
