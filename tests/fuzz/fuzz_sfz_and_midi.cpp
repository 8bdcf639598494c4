// The same bytes are tried as an SFZ file, which includes only itself, and as a MIDI file.

#include <cmath>
#include <cstdlib>

#include "core/io/midi/midi_file.h"
#include "core/io/sfz/sfz_reader.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace wavematch;
  const std::string text(bytes, size);
  failureOf("sfz", [&] {
    for (const SfzNote& note : parseSfz(text, [&](const Path&) { return std::string(text); }).notes) {
      if (zonesOf(std::array{note.placement}).size() != 1 || !std::isfinite(note.gain)) {
        std::abort();
      }
    }
  });
  failureOf("midi", [&] {
    if (!std::ranges::is_sorted(parseSong(text).events, {}, &MidiEvent::time)) {
      std::abort();
    }
  });
  return 0;
}
