#pragma once

#include "core/match/partials/partial_candidates.h"

namespace wavematch {

/// Gives the candidates their level and phase curves, with `points` among them: first too many, and then the
/// cheapest of all are taken away, round by round.
void fitCurves(std::vector<Candidate>& candidates, const Note& note, Index points, Progress& progress);

}  // namespace wavematch
