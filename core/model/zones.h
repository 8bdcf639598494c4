#pragma once

#include <compare>
#include <span>
#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

inline constexpr int kHighestKey = 127;
inline constexpr int kHighestVelocity = 127;

struct VelocityRange {
  int low = 1;
  int high = kHighestVelocity;

  double centre() const { return (low + high) / 2.0; }
  bool operator==(const VelocityRange&) const = default;
};

/// Layer `layer`, counted from 0, of `count` that share the velocities evenly.
VelocityRange evenLayer(Index layer, Index count);

/// Where a note is put. Notes on one key whose ranges have one centre are takes of each other.
struct Placement {
  int key = 60;
  VelocityRange velocities{};

  bool operator==(const Placement&) const = default;
};

/// A part of the map of keys against velocities, and the notes that are nearest to it.
struct Zone {
  int key = 60;
  double velocity = 0;  ///< At which its notes sound as they are.
  int lowKey = 0;
  int highKey = kHighestKey;
  VelocityRange velocities{};
  std::vector<Index> takes{};  ///< Among the placements, in their order.
  bool borrowed = false;       ///< Its notes are those of another key.
};

/// They cover the map without gaps, and are sorted by key and then by velocity. Where the layers lie on
/// different keys, a key borrows softer and louder ones from the nearest that has none of its own layers, up
/// to a fifth away.
std::vector<Zone> zonesOf(std::span<const Placement> placements);

/// Counted from 1, the softest. Layers that only other keys have are counted too.
int layerOf(VelocityRange velocities, std::span<const Placement> placements);

}  // namespace wavematch
