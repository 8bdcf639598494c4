#pragma once

#include "core/model/note.h"

namespace wavematch {

/// A sound for a sampler.
struct LoopedSample {
  Signal signal;
  Hertz pitch = 440;
  Frames loopStart = 0;
  Frames loopEnd = 0;             ///< The frame after the loop; 0 if there is no loop.
  std::optional<int> namedKey{};  ///< As in `Note`.

  bool looped() const { return loopEnd > loopStart; }
};

/// One, or the left and the right with one pitch and loop.
using LoopedChannels = std::vector<LoopedSample>;

/// The note from its onset. A held note gets a loop in which every partial comes round exactly.
LoopedChannels loopedChannelsOf(const Note& note);

/// The same in mono.
/// Kept for released programs. Use `loopedChannelsOf`.
LoopedSample loopedSampleOf(const Note& note);

/// Blends what surrounds the loop's start into what surrounds its end, so that even a sampler that reads
/// ahead meets no step. It needs some samples before the loop.
void closeSeam(LoopedSample& sample);

}  // namespace wavematch
