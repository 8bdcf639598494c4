#pragma once

#include "core/instrument/placing.h"

namespace wavematch {

/// Sets the gains of notes that have their keys and velocities. All notes of a key are brought to the level
/// of its loudest layer, so that the velocity alone decides how loud they play. A key that lacks that
/// layer gets the level that it would have there. A gain that is given stays.
void levelLayers(std::span<UnplacedNote> placed);

}  // namespace wavematch
