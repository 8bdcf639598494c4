#pragma once

#include "core/io/sfz/sfz_player.h"

namespace wavematch {

/// A note, with the regions that it was made of and the press that plays it most nearly as it was recorded.
struct HeardSfzNote {
  SfzNote note;
  std::vector<const SfzOpcodes*> regions{};  ///< As its voices.
  SfzPress press{};
};

/// Each sound that the regions make, once. Throws std::invalid_argument if there are too many.
std::vector<HeardSfzNote> notesOfRegions(std::span<const LiveRegion> regions,
                                         const SfzControllers& controllers);

}  // namespace wavematch
