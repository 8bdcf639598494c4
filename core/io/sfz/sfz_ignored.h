#pragma once

#include "core/io/sfz/sfz_notes.h"

namespace wavematch {

/// What a player would do to these regions and their notes that would be heard, and that we do not: "its
/// filters".
std::vector<std::string> ignoredIn(std::span<const LiveRegion> regions, std::span<const HeardSfzNote> notes,
                                   const SfzControllers& controllers);

}  // namespace wavematch
