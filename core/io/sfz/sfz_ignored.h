#pragma once

#include "core/io/sfz/sfz_notes.h"

namespace wavematch {

/// What a player would do to these notes that would be heard, and that we do not: "its filters".
std::vector<std::string> ignoredInNotes(std::span<const HeardSfzNote> notes);

}  // namespace wavematch
