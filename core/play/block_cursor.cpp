#include "core/play/block_cursor.h"

#include "core/play/voice_pool.h"

namespace wavematch {

BlockCursor::BlockCursor(Performer& performer, std::span<float> left, std::span<float> right, Index mostParts)
    : pool_(performer.pool_.get()) {
  pool_->beginBlock(left, right, mostParts);
}

void BlockCursor::advanceTo(Frames frame) {
  pool_->advanceTo(frame);
}

Index BlockCursor::finish() {
  return pool_->endBlock();
}

}  // namespace wavematch
