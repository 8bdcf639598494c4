#pragma once

#include "core/workflow/instruments/playing.h"

namespace wavematch::ui {

/// What the keys morph toward. Cheap to copy.
struct SecondSound {
  std::shared_ptr<const Playable> source{};  ///< Null if there is none.
  std::shared_ptr<const PlayableInstrument> playable{};
  Formants formants = Formants::Moved;  ///< Those that it was prepared with.

  /// Slow, unless it is ready for these already. At a rate of 0 there is nothing to prepare.
  SecondSound preparedFor(int sampleRate, Formants wanted) const {
    const bool ready =
        playable && playable->sampleRate() == sampleRate && (formants == wanted || !source->isProject);
    if (!source || sampleRate == 0 || ready) {
      return *this;
    }
    return {source, std::make_shared<const PlayableInstrument>(readyToPlay(*source, sampleRate, wanted)),
            wanted};
  }
};

}  // namespace wavematch::ui
