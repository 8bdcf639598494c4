#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/device/port_support.h"

/// What the ports to ALSA and JACK share, and what RtAudio tells only with noise on the terminal.
namespace wavematch {

/// Frees a list that JACK has given, which may be null.
std::vector<std::string> jackNamesOf(const char** list);

/// The JACK clients that stand for sound cards, or nothing if no server runs.
std::optional<std::vector<std::string>> jackCards();
/// Whether the JACK library is PipeWire's stand-in.
bool jackIsPipeWire();

}  // namespace wavematch
