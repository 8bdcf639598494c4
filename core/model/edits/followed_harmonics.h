#pragma once

#include "core/model/note.h"

namespace wavematch {

/// `other`, with each harmonic changed in level and in phase as it has changed from `before` to `after`.
inline Harmonics followedHarmonics(Harmonics other, Harmonics before, const Harmonics& after) {
  if (before == after) {
    return other;
  }
  before.resize(after.size());
  other.resize(after.size());
  for (std::size_t k = 0; k < after.size(); ++k) {
    if (before[k].level != after[k].level) {
      other[k].level = before[k].level == 0
                           ? after[k].level
                           : std::min(kHighestGain, other[k].level * after[k].level / before[k].level);
    }
    other[k].phase += after[k].phase - before[k].phase;
  }
  return other;
}

}  // namespace wavematch
