#pragma once

#include <optional>

#include "core/adjust/morph/note_morph.h"

namespace wavematch {

/// Where a morph stands until the user says otherwise.
inline constexpr double kUsualAmount = 0.5;

/// Keeps the last morph ready, so that a move of its amount or of another control is heard at once. Only one
/// thread at a time may use it.
class MorphMemory {
 public:
  /// The note with the morph of the adjustments, and then also with their length and pitch.
  Note morphed(const Note& note, const Adjustments& adjustments);

 private:
  struct Ready {
    Note start;
    Adjustments settings;  ///< Only those that the morph depends on.
    Note retimed;
    NoteMorph morph;
    Curve amount;
    Note result;
  };

  std::optional<Ready> ready_;
};

/// Whether the morph changes anything.
bool isActive(const Morphing& morph);

/// The same as without the memory.
Note adjusted(const Note& note, const Adjustments& adjustments, MorphMemory& memory);

}  // namespace wavematch
