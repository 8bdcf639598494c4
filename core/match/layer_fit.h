#pragma once

#include "core/match/auto_match.h"

/// Fitting the layers above the cycle. The note's cycle and its amplitude and frequency points stay.
namespace wavematch {

struct LayerOptions {
  Aim aim = Aim::Sound;        ///< `Sound` also keeps faint partials at their levels, whatever their phases.
  Index partialPoints = 4000;  ///< At most, over the level and phase curves of all overtones and resonances.
  Index noisePoints = 2200;    ///< At most, over the level curves of all bands.
};

/// New overtones and resonances. One that has a locked point is kept whole, and counts toward the budget.
Note withPartialsFitted(const Recording& recording, const Note& note, const LayerOptions& options,
                        Progress& progress);

/// New noise and a new background, for what the rest of the note lacks.
Note withNoiseFitted(const Recording& recording, const Note& note, const LayerOptions& options,
                     Progress& progress);

/// Either or both, in that order.
Note withPartsFitted(const Recording& recording, Note note, bool partials, bool noise,
                     const LayerOptions& options, Progress& progress);

/// Those of the two that `layers` includes.
Note withLayersFitted(const Recording& recording, const Note& note, Layers layers,
                      const LayerOptions& options, Progress& progress);

}  // namespace wavematch
