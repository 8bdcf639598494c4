#pragma once

#include "core/analysis/measures/measures.h"
#include "core/workflow/matching.h"

/// Why a match falls short, in words for the user.
namespace wavematch {

/// Where and in which band the sound differs most from the recording, as a sentence. Empty if the tone error
/// is too small to be worth a word.
std::string toneShortfallOf(const Recording& recording, const Sound& sound, const Measures& measures);

struct PointsShortfall {
  Index points = 0;  ///< For the overtones and resonances.
  std::string advice;
};

/// If the overtones have used up their points and still match poorly, it tries more of them. It answers if
/// that clearly helps.
std::optional<PointsShortfall> pointsShortfallOf(const Recording& recording, const Note& note,
                                                 const Measures& measures, const LayerOptions& options,
                                                 Progress& progress);

}  // namespace wavematch
