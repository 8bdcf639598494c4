#pragma once

#include <string_view>

#include "core/model/midi.h"

namespace wavematch {

/// A standard MIDI file, with its times in seconds.
struct MidiTracks {
  std::vector<MidiEvent>
      events{};                 ///< Those of one tick are in the order of their tracks, and then of the file.
  std::vector<Seconds> ends{};  ///< That of each track.
};

/// Reads channel messages and resets. Throws std::invalid_argument with the cause.
MidiTracks parseMidiTracks(std::string_view bytes);

}  // namespace wavematch
