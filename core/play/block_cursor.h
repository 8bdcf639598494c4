#pragma once

#include "core/play/performer.h"

namespace wavematch {

/// Plays one block, so that each message takes effect at its own frame.
class BlockCursor {
 public:
  /// As for `Performer::addTo`. With no `left`, nothing is played.
  BlockCursor(Performer& performer, std::span<float> left, std::span<float> right, Index mostParts);

  /// Messages take effect at `frame` from now on. It never goes back, nor beyond the block.
  void advanceTo(Frames frame);
  /// Plays the rest, and returns how many parts were played. Call it once, last.
  Index finish();

 private:
  VoicePool* pool_;
};

}  // namespace wavematch
