#pragma once

#include "core/model/note.h"

/// How a note behaves between its attack and its release.
namespace wavematch {

/// Enough of a note to hold a key on.
inline constexpr Seconds kLeastSteady = 0.5;

/// The longest stretch of `held` in which the pitch and the level stay near their medians, and the vibrato
/// near one depth. So a scoop, a slur or a gap is no part of it.
TimeRange steadiestOf(const Note& note, TimeRange held);

/// Whether it has a tremolo, or a slow vibrato, that is as regular as a machine's. A loop keeps that rhythm,
/// where a turn would stumble.
bool pulsesRegularly(const Note& note, TimeRange held);

}  // namespace wavematch
