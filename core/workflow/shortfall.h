#pragma once

#include "core/analysis/measures/measures.h"
#include "core/workflow/matching.h"

/// Why a match falls short, in words for the user.
namespace wavematch {

struct ToneShortfall {
  std::string advice{};           ///< Empty if the tone error is too small to be worth a word.
  bool underFundamental = false;  ///< No cycle can mend that.
};

/// Where and in which band the note's sound differs most from the recording.
ToneShortfall toneShortfallOf(const Recording& recording, const Note& note, const Sound& sound,
                              const Measures& measures);

struct PointsShortfall {
  Index points = 0;  ///< For the overtones and resonances.
  std::string advice;
};

/// If the overtones have used up their points and still match poorly, it tries more of them. It answers if
/// that clearly helps.
std::optional<PointsShortfall> pointsShortfallOf(const Recording& recording, const Note& note,
                                                 const Measures& measures, const LayerOptions& options,
                                                 Progress& progress);

/// How a match fares.
struct Verdict {
  Measures measures{};
  std::optional<PointsShortfall> points{};
  ToneShortfall tone{};
};

/// `sound` is the note's.
Verdict verdictOn(const Recording& recording, const Note& note, const Sound& sound,
                  const LayerOptions& options, Progress& progress);

}  // namespace wavematch
