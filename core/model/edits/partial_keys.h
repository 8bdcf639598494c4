#pragma once

#include <optional>
#include <vector>

#include "core/model/layers.h"

namespace wavematch {

/// In the order of `PartLayout`.
std::vector<PartialKey> partialKeysOf(const Note& note);

/// None for a harmonic that is not an overtone.
std::optional<PartialId> partialWithKey(const Note& note, PartialKey key);

/// The same sound, in which the harmonics among `keys` are overtones.
Note withPartialsListed(Note note, const PartialKeys& keys);

}  // namespace wavematch
