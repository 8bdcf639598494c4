#pragma once

#include "core/io/sfz/sfz_region.h"

namespace wavematch {

/// A region that a key may play.
struct LiveRegion {
  const SfzOpcodes* opcodes = nullptr;
  bool unmuted = false;  ///< As for `gainOf`.
};

/// Regions that sound together on one key, at neighbouring velocities.
struct SfzChord {
  std::vector<Index> regions{};  ///< In the file's order.
  VelocityRange velocities{};
  Index take = 0;
};

/// Presses each key at each velocity, as often as it takes to hear every region. Of those that cross-fade,
/// only the strongest sound. Throws std::invalid_argument if too many sound together.
std::array<std::vector<SfzChord>, kHighestKey + 1> chordsOfKeys(std::span<const LiveRegion> regions,
                                                                const SfzControllers& controllers);

}  // namespace wavematch
