#pragma once

#include <optional>

#include "core/adjust/region.h"

namespace wavematch {

/// Multiplies the swings of the pitch, and those of the levels and phases that go with them. With `rate`, a
/// regular vibrato gets that mean rate. A note that dies away with no vibrato stays as it is.
Note withVibrato(const Note& note, double factor, std::optional<Hertz> rate, const Region& region);

/// Adds a swing of `depth` to each side to the frequency curve. It grows in after the attack. If the note has
/// a vibrato near `rate`, it keeps in step with that.
Note withVibratoAdded(const Note& note, Cents depth, Hertz rate, const Region& region);

}  // namespace wavematch
