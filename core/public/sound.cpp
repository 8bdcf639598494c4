#include <wavematch/sound.h>

#include "core/io/audio/audio_reader.h"

namespace wavematch {

SoundFromFile readSound(const Path& path) {
  AudioChannels audio = readChannels(path);
  return {std::move(audio.sound), std::move(audio.warnings)};
}

}  // namespace wavematch
