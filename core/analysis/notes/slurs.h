#pragma once

#include "core/analysis/recording.h"

namespace wavematch {

/// A smaller step of the pitch makes no new note.
inline constexpr Cents kLeastInterval = 75;

/// Where the pitch steps from one note to another while the sound goes on.
std::vector<Seconds> slursOf(const Recording& recording);

/// Whether the wave goes on unbroken around `time`, with no quick step of its pitch.
bool glidesThrough(const Signal& signal, Seconds time);

/// Whether a sudden rise from `time` is only one of the level: the wave repeats flawlessly all through it.
bool onlySwellsAt(const Signal& signal, Seconds time);

/// Whether partials sound at the start of `after` that did not at the end of `before`. When a bell's pitch
/// seems to move, it is only that some of its partials have faded. Nothing under `lowest` counts: rumble
/// comes and goes.
bool bringsNewPartials(const Signal& signal, TimeRange before, TimeRange after,
                       Hertz lowest = 2 * kLowestPitch);

}  // namespace wavematch
