#pragma once

#include "core/workflow/instruments/playing.h"

namespace wavematch::plugin {

/// What the window draws of a sound.
struct SoundSummary {
  struct Column {
    float low = 0;
    float high = 0;
  };

  Index notes = 0;
  bool isStereo = false;
  PlayingStyle style{};  ///< What a control at 0 stands for.
  std::vector<Zone> zones{};

  // Only of a sound with one note.
  std::vector<Column> wave{};  ///< From its start to its end.
  Seconds duration = 0;
  Hertz pitch = 0;                  ///< 0 if it has none.
  std::optional<TimeRange> loop{};  ///< What goes round while a key is held.
};

SoundSummary summarise(const Playable& playable);

}  // namespace wavematch::plugin
