#pragma once

#include "core/analysis/recording.h"
#include "core/model/note.h"
#include "ui/widgets/plot.h"

/// The vertical axis of the pitch lane, in cents from the note's pitch.
namespace wavematch::ui {

/// Tails and silences have a pitch too, but one that nobody hears.
bool isHeard(const PitchCourse& course, Index step, double loudest);

/// The pitches that are loud in the recording, and those that are loud in the note, but for a few that stray.
AxisRange loudPitchesOf(const PitchCourse& course, Hertz reference);
AxisRange loudPitchesOf(const Note& note);

/// With room above and below.
AxisRange pitchRangeRound(AxisRange pitches);

/// Note names for a lane that is `pixels` high. None if the range is so narrow that cents tell more.
std::vector<Tick> noteTicksOf(AxisRange range, Hertz reference, double pixels);

}  // namespace wavematch::ui
