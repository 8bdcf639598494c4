#pragma once

#include "core/io/files.h"
#include "core/model/midi.h"

namespace wavematch {

inline constexpr std::uintmax_t kLargestMidiBytes = 8'000'000;

/// The channel messages and resets of all tracks of a standard MIDI file. What lies long after its last note
/// is left out. Throws std::invalid_argument with the cause.
Song parseSong(std::string_view bytes);

/// Throws FileError.
Song loadSong(const Path& path);

}  // namespace wavematch
