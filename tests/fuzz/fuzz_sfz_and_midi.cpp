// The same bytes are tried as an SFZ file, which includes only itself, and as a MIDI file.

#include <cmath>
#include <cstdlib>

#include "core/io/midi/midi_file.h"
#include "core/io/sfz/sfz_reader.h"
#include "core/model/note.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace wavematch;
  const std::string text(bytes, size);
  failureOf("sfz", [&] {
    SfzMapping mapping = parseSfz(text, [&](const Path&) { return std::string(text); });
    std::ranges::copy(mapping.releaseSamples, std::back_inserter(mapping.notes));
    for (const SfzNote& note : mapping.notes) {
      if (zonesOf(std::array{note.placement}).size() != 1 || !std::isfinite(note.gain)) {
        std::abort();
      }
    }
  });
  failureOf("midi", [&] {
    const Song song = parseSong(text);
    if (!std::ranges::is_sorted(song.events, {}, &MidiEvent::time) || song.duration > kLongestSound ||
        (!song.events.empty() && song.events.back().time > song.duration)) {
      std::abort();
    }
  });
  return 0;
}
