#pragma once

#include <functional>

#include "core/dsp/sound.h"
#include "core/model/note.h"

/// Rendering whole notes on all cores.
namespace wavematch {

/// Makes the note's noise tables ahead, so that the next `Synth` of it is quick to make.
void prepareNoise(const Note& note);

/// Shares `sound` out in stretches, if the note is slow enough to be worth it.
void forEachStretchOf(Signal& sound, const Note& note,
                      const std::function<void(Frames first, std::span<float> stretch)>& fill);

/// A note's cycle and partials, rendered once for both the fit of its noise and its finished sound.
class TonalRendering {
 public:
  explicit TonalRendering(const Note& note);

  /// The same samples as `renderChannels` gives for `note`, which may differ from ours only by shaped noise
  /// and its background.
  Sound soundOf(const Note& note) const;

 private:
  Sound carriers_;
};

}  // namespace wavematch
