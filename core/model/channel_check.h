#pragma once

#include <stdexcept>

#include "core/model/note.h"

namespace wavematch {

/// Whether the right channel's lists are as long as the note's own.
inline bool isInStep(const Note& note, const ChannelParts& right) {
  return right.overtones.size() == note.overtones.size() &&
         right.resonances.size() == note.resonances.size() && right.noise.size() == note.noise.bands.size() &&
         right.cyclePoints.times() == note.cyclePoints.times();
}

/// Lists that do not agree are a bug of whatever made them. Throws std::logic_error.
inline void requireInStep(const Note& note, const ChannelParts& right) {
  if (!isInStep(note, right)) {
    throw std::logic_error(
        "a fault in Wavematch: the two channels of a note have different cycle points, partials or bands");
  }
}

inline void requireChannelsInStep(const Note& note) {
  if (note.right) {
    requireInStep(note, *note.right);
  }
}

}  // namespace wavematch
