#pragma once

#include <map>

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

/// A morph's amount, whose times are seconds, for a note of that duration.
Curve amountInShares(const Curve& amount, Seconds duration);

/// The note of the project at `path`. Throws FileError, also if it has no such trait to give.
Note giverFrom(const Path& path, Trait trait);

/// The note with a trait of each giver, within the range and the fades of `later`, which are to follow.
Note withTraitsOf(Note note, const std::map<Trait, std::shared_ptr<const Note>>& givers,
                  const Adjustments& later);

}  // namespace wavematch
