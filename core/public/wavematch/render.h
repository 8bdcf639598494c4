#pragma once

#include "core/dsp/sound.h"
#include "core/model/note.h"

/// Turning a note into audio, as `wavematch-cli render` does.
namespace wavematch {

/// What is not given stays as the note has it.
struct RenderChoices {
  std::optional<Hertz> pitch{};
  std::optional<Seconds> duration{};
  std::optional<int> sampleRate{};
  bool keepsFormants = false;  ///< At another pitch.
  bool mono = false;
  bool withoutBackground = false;  ///< Leaves out the recording's hiss, hum and rumble.
};

Sound renderNote(const Note& note, const RenderChoices& choices = {});

}  // namespace wavematch
