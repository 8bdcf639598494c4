#include "tests/plugin/sound_files.h"

#include "core/play/offline.h"
#include "core/workflow/instruments/playing.h"

namespace wavematch::test {

Sound soundOfPlay(const std::vector<std::pair<Frames, MidiMessage>>& events, const Path& file,
                  const Path& second) {
  Song song{.duration = 1};
  for (const auto& [frame, message] : events) {
    song.events.push_back({frame / 48000.0, message});
  }
  const auto ready = [](const Path& path) {
    return path.empty() ? nullptr
                        : std::make_shared<PlayableInstrument>(readyToPlay(loadPlayable(path), 48000));
  };
  return soundOfSong(ready(file)->toward(ready(second)), song);
}

}  // namespace wavematch::test
