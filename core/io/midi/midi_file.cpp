#include "core/io/midi/midi_file.h"

#include <smf.h>

#include <memory>

#include "core/io/midi/midi_screening.h"
#include "core/model/note.h"

namespace wavematch {

Song parseSong(std::string_view bytes) {
  const std::string screened = screenedMidiFile(bytes);
  const std::unique_ptr<smf_t, void (*)(smf_t*)> file(
      smf_load_from_memory(screened.data(), static_cast<int>(screened.size())), smf_delete);
  if (!file) {
    throw std::invalid_argument("the MIDI file is damaged");
  }
  smf_rewind(file.get());  // A change of tempo in a later track leaves it at the end.
  Song song;
  while (const smf_event_t* event = smf_get_next_event(file.get())) {
    song.duration = std::max(song.duration, event->time_seconds);
    if (const std::span message(event->midi_buffer, event->midi_buffer_length);
        smf_event_is_metadata(event) == 0) {
      song.events.push_back({song.duration, {message.front(), message[1], message.back()}});
    }
  }
  if (song.duration > kLongestSound) {
    throw std::invalid_argument("it is longer than the limit of 30 minutes");
  }
  return song;
}

Song loadSong(const Path& path) {
  try {
    return parseSong(readFile(path, kLargestMidiBytes));
  } catch (const std::invalid_argument& cause) {
    throw FileError(path, cause.what());
  }
}

}  // namespace wavematch
