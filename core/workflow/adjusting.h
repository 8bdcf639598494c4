#pragma once

#include "core/adjust/adjustments.h"
#include "core/dsp/progress.h"
#include "core/io/project/project.h"

namespace wavematch {

/// The link for `note`, which `before` has become. If the note has grown, the link still names only what was
/// recorded of it.
std::optional<RecordingLink> linkAfterChange(std::optional<RecordingLink> link, const Note& before,
                                             const Note& note);

/// Whether the adjustments give the note another length or pitch. It then no longer lines up with its
/// recording, which is set aside: measures and fits would compare unlike things.
bool leavesRecording(const Note& note, const Adjustments& adjustments);

/// The second sound of a morph for `note`: a project, or a recording, which is then matched with all layers.
/// Throws FileError, also if it is silent, or Cancelled.
Note secondSoundFrom(const Path& path, const Note& note, Progress& progress);

/// The note with a trait of the project at `giver`. Throws FileError, also if that has none to give.
Note withTraitFrom(const Note& note, const Path& giver, Trait trait, TimeRange range, Fades fades = {});

}  // namespace wavematch
