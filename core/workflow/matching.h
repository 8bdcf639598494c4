#pragma once

#include <string>

#include "core/dsp/sound.h"
#include "core/match/cycle_points/cycle_point_fit.h"
#include "core/match/layer_fit.h"

/// The automatic steps of matching, for notes with any layers.
///
/// Each fits the note as it would sound with every layer's level at 0 dB. A layer that it fits anew is left
/// at 0 dB, and any other keeps its level, so 0 dB always means "as fitted".
namespace wavematch {

inline constexpr MatchParts kAmplitudeOnly{.amplitude = true, .frequency = false, .cycle = false};
inline constexpr MatchParts kFrequencyOnly{.amplitude = false, .frequency = true, .cycle = false};
inline constexpr MatchParts kCycleOnly{.amplitude = false, .frequency = false, .cycle = true};
inline constexpr MatchParts kCurvesOnly{.amplitude = true, .frequency = true, .cycle = false};

/// Which of the layers above the cycle to fit.
struct LayerChoice {
  bool partials = false;
  bool noise = false;
};

struct MatchRequest {
  MatchOptions options{};
  LayerOptions layerOptions{};
  /// By default the layers that the note has are fitted again, but only if both its curves are replaced over
  /// the whole note. Otherwise they stay exactly as they are, and the curves are fitted under them.
  std::optional<Layers> layers{};
  bool withSound = false;
  /// At most, or `kCyclePointsAsNeeded`; 1 is one cycle. It counts only if the cycle is fitted. By default a
  /// note that has cycle points gets new ones, and any other none.
  std::optional<Index> cyclePoints{};
};

struct Matched {
  Note note;
  std::string advice{};        ///< Why the recording cannot be matched well; empty if it can.
  Sound sound{};               ///< If it was asked for.
  std::string tooFewPoints{};  ///< What the chosen number of points cannot follow; empty if nothing.
};

Matched matchNote(const Recording& recording, const Note& start, const MatchRequest& request,
                  Progress& progress);

/// The amplitude and frequency points stay. But a curve that nobody has touched is matched first, since what
/// all overtones do together belongs there.
Note fitLayers(const Recording& recording, const Note& note, LayerChoice choice, const LayerOptions& options,
               Progress& progress);

/// Whether the overtones' phases carry a course of the pitch that the frequency curve lacks.
bool overtonesHidePitch(const Recording& recording, const Note& note);

/// Gives back the same note if nothing helps.
Note polishNote(const Recording& recording, const Note& note, const MatchOptions& options,
                Progress& progress);
std::optional<Insertion> addBestPoint(const Recording& recording, const Note& note,
                                      const MatchOptions& options, Progress& progress);

/// The highest layer that has been fitted to the note. A resonance that was added by hand does not count.
Layers fittedLayersOf(const Note& note);

/// The note with every layer's level back at 0 dB.
Note atFittedLevels(Note note);

}  // namespace wavematch
