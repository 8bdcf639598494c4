#pragma once

#include "core/workflow/opening.h"

namespace wavematch {

/// For a sample that may loop. An empty `loopInFile` means the file's own loop. `stated` is whether an SFZ
/// file says that it loops; a file with no loop then loops as a whole, as in any player.
///
/// A stated loop is held, unless it only prolongs a decay, as a piano's does. Any other counts while the
/// note's curves bear it out.
Sustain sustainOfLoop(const OpenNote& open, TimeRange loopInFile, bool stated);

/// The note with `sustain`, ready to be matched. A sample that is little more than its held loop, such as a
/// single cycle, has nothing to analyse around that loop. It is first played on through a few laps.
OpenNote withLoopPlayedOn(OpenNote open, Sustain sustain);

}  // namespace wavematch
