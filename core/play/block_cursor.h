#pragma once

#include "core/play/performer.h"

namespace wavematch {

/// Plays one block in stretches, so that each message takes effect at its own frame.
class BlockCursor {
 public:
  /// As for `Performer::addTo`. With no `left`, nothing is played.
  BlockCursor(Performer& performer, std::span<float> left, std::span<float> right, Index mostParts)
      : performer_(&performer), left_(left), right_(right), mostParts_(mostParts) {}

  /// It never goes back, nor beyond the block.
  void playUpTo(Frames frame) {
    const Frames count = std::clamp<Frames>(frame, done_, std::ssize(left_)) - done_;
    if (count > 0) {
      parts_ = performer_->addTo(left_.subspan(done_, count),
                                 right_.empty() ? right_ : right_.subspan(done_, count), mostParts_);
      done_ += count;
    }
  }
  /// How many the last stretch played.
  Index parts() const { return parts_; }

 private:
  Performer* performer_;
  std::span<float> left_;
  std::span<float> right_;
  Index mostParts_;
  Frames done_ = 0;
  Index parts_ = 0;
};

}  // namespace wavematch
