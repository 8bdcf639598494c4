#pragma once

#include "core/analysis/measures/stereo_measures.h"

namespace wavematch {

/// Against a silent recording, the measures and the fine error are NaN.
struct Comparison {
  Measures measures{};
  Decibels fineError = 0;
  std::optional<Decibels> sideError{};  ///< If either sound is truly stereo.
  std::optional<PitchGap> pitchGap{};   ///< If the recording has a pitch.
};

/// `note` is what `other` was rendered from, if it was. It knows the pitch where the recording leaves it in
/// doubt.
Comparison comparisonOf(const Sound& recording, const Sound& other, const std::optional<Note>& note);

}  // namespace wavematch
