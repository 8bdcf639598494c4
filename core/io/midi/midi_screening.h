#pragma once

#include <string>
#include <string_view>

namespace wavematch {

/// A standard MIDI file with only its channel messages and its tempo, and with its time in beats. Throws
/// std::invalid_argument if it is damaged.
///
/// libsmf aborts on damaged files, and misreads sound ones that have long texts, unknown chunks or SMPTE
/// time. So it is only given files that have passed through here.
std::string screenedMidiFile(std::string_view bytes);

}  // namespace wavematch
