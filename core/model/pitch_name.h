#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/dsp/units.h"

namespace wavematch {

/// The MIDI key with its fraction: 440 Hz is 69.
double keyOfPitch(Hertz pitch);
Hertz pitchOfKey(double key);

/// The nearest equal-tempered note, as "A#4". Middle C is C4.
std::string noteName(Hertz pitch);

/// How far the pitch lies from that note.
Cents centsFromNote(Hertz pitch);

/// Reads "440", "261,6 Hz", "a4", "A#4", "As4", "Bb3" or "B♭3".
std::optional<Hertz> parsePitch(std::string_view text);

/// Whether the text is a note's name, which means a key however it is tuned, and not a frequency.
bool isNoteName(std::string_view text);

/// The pitch of the one note that a file's name mentions: "Cello_C#3_mf".
std::optional<Hertz> pitchInName(std::string_view name);

}  // namespace wavematch
