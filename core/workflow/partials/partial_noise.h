#pragma once

#include <vector>

#include "core/model/layers.h"

namespace wavematch {

/// A project file holds no more.
inline constexpr Index kMostBandsInProject = 128;

struct PartedNoise {
  Note note;
  std::vector<Index> lines;  ///< The bands that hold nothing but those lines.
};

/// Shaped noise holds the blur of a partial as a line in its spectrum, which would go on sounding without the
/// partial. This gives the lines of `keys`, as they lie over `times`, bands of their own while there is room.
/// The noise keeps its spectrum, and the floor under a line stays in its band.
PartedNoise withNoiseLinesApart(const Note& note, const PartialKeys& keys, TimeRange times);

}  // namespace wavematch
