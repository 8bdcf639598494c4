#pragma once

#include "core/io/sfz/sfz_region.h"

namespace wavematch {

/// The controller that does the velocity's job for these regions, if one does. A cross-fade between
/// microphones or articulations is none.
std::optional<int> dynamicsControllerOf(std::span<const SfzOpcodes* const> regions,
                                        const SfzControllers& controllers);

}  // namespace wavematch
