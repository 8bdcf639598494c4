#pragma once

#include <set>

#include "core/instrument/name_clues.h"

namespace wavematch {

/// Samples that belong in one instrument.
struct Articulation {
  std::string name;
  std::vector<Index> samples{};  ///< In their order.
};

/// The likeliest to be wanted comes first. Samples are kept apart if their names call them different
/// articulations, or if other words tell apart two sets of the same keys. Releases are in none.
std::vector<Articulation> articulationsOf(std::span<const NameClues> clues,
                                          std::span<const std::filesystem::path> paths);

/// The releases that end the `chosen` samples: their names are no more like those of any other notes.
std::set<Index> releasesOfSamples(std::span<const NameClues> clues, const std::set<Index>& chosen);

}  // namespace wavematch
