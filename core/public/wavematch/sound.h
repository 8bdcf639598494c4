#pragma once

#include "core/dsp/sound.h"
#include "core/io/audio/wav_writer.h"

/// Reading and writing audio. To write a WAV, call `writeSound(path, sound, SampleFormat::Pcm24)`.
namespace wavematch {

struct SoundFromFile {
  Sound sound{};
  std::vector<std::string> warnings{};  ///< What was damaged or ignored. Each names the file.
};

/// Reads WAV, AIFF, FLAC, Ogg, Opus or MP3, and with ffmpeg installed other formats too. Of more than two
/// channels it takes the first two.
SoundFromFile readSound(const Path& path);

}  // namespace wavematch
