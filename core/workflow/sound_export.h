#pragma once

#include "core/dsp/progress.h"
#include "core/io/project/project.h"
#include "core/model/layers.h"

/// A note's sound, as `render` and the Export dialog write it.
namespace wavematch {

struct SoundRequest {
  Layers layers = Layers::Full;
  Mix mix{};
  std::optional<Hertz> pitch{};
  std::optional<Seconds> duration{};
  std::optional<int> sampleRate{};
  bool mono = false;           ///< Folds a stereo note.
  bool keepsFormants = false;  ///< At another pitch.
};

Sound soundOf(const Note& note, const SoundRequest& request, Progress& progress);

/// What is still unmatched: the recording less that sound. Like all that the editor shows and plays,
/// `recording` is without infrasound and mains hum.
Sound differenceSoundOf(const Sound& recording, const Note& note, const SoundRequest& request,
                        Progress& progress);

/// A project's excerpt of its recording, fit for `differenceSoundOf`. The warnings tell of any hum.
AudioChannels readAudibleRecording(const RecordingLink& link, const Note& note);

}  // namespace wavematch
