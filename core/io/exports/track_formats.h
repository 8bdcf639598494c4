#pragma once

#include <string>

#include "core/synth/tracks.h"

/// The bytes of the files that analysis programs read.
namespace wavematch {

/// SDIF with 1TRC frames of 32-bit floats: Csound reads no others.
std::string sdifOf(const Tracks& tracks);
/// SPEAR's text partials, which have no phases.
std::string spearTextOf(const Tracks& tracks);

}  // namespace wavematch
