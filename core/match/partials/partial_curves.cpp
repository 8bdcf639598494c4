#include "core/match/partials/partial_curves.h"

#include "core/dsp/parallel.h"
#include "core/match/curves/curve_fit.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/curves/shared_budget.h"

namespace wavematch {
namespace {

constexpr double kSketchedPerPoint = 1.15;
constexpr double kThinnedAtOnce = 0.16;  // Of the budget.

/// Moves the points of both curves toward the true values, and gives each point's cost of removal.
void refineCurves(Candidate& candidate, const Note& note, std::span<std::vector<double>> costs) {
  const int steps = costs.empty() ? 2 : 1;
  const CurveTargets phases = nearPhaseTargets(candidate.evidence, candidate.level, candidate.phase, note);
  candidate.phase = refinedCurve(candidate.phase, phases, steps);
  const CurveTargets levels = levelTargets(candidate.evidence, candidate.phase, note);
  candidate.level = refinedCurve(candidate.level, levels, steps);
  if (!costs.empty()) {
    costs[0] = removalCosts(candidate.level, levels);
    costs[1] = removalCosts(candidate.phase, phases);
  }
}

void thinTo(Index points, std::vector<Candidate>& candidates, const Note& note, Progress& progress) {
  const Index count = std::ssize(candidates);
  while (true) {
    std::vector<Curve> curves;
    Index excess = -points;
    for (const Candidate& candidate : candidates) {
      excess += candidate.level.size() + candidate.phase.size();
    }
    progress.check();
    std::vector<std::vector<double>> costs(2 * count);
    forEachInParallel(count, [&](Index i) {
      refineCurves(candidates[i], note, std::span(costs).subspan(2 * i, excess > 0 ? 2 : 0));
    });
    if (excess <= 0) {
      return;
    }
    for (const Candidate& candidate : candidates) {
      curves.insert(curves.end(), {candidate.level, candidate.phase});
    }
    removeCheapest(curves, costs, std::min<Index>(excess, 1 + nearestWhole(kThinnedAtOnce * points)), 0);
    for (Index i = 0; i < count; ++i) {
      candidates[i].level = curves[2 * i];
      candidates[i].phase = curves[2 * i + 1];
    }
  }
}

}  // namespace

void fitCurves(std::vector<Candidate>& candidates, const Note& note, Index points, Progress& progress) {
  const Index count = std::ssize(candidates);
  std::vector<CurveTargets> targets(2 * count);
  forEachInParallel(count, [&](Index i) {
    PartialEvidence& evidence = candidates[i].evidence;
    evidence.raw = polarOf(evidence.track.raw);
    std::tie(targets[2 * i], targets[2 * i + 1]) = firstTargets(evidence, note);
  });
  const std::vector<Index> shares =
      sharePoints(targets, nearestWhole(kSketchedPerPoint * points), kLeastDetailShare);
  forEachInParallel(count, [&](Index i) {
    progress.check();
    candidates[i].level = sketchedCurve(targets[2 * i], shares[2 * i]);
    candidates[i].phase = sketchedCurve(targets[2 * i + 1], shares[2 * i + 1]);
  });
  thinTo(points, candidates, note, progress);
}

}  // namespace wavematch
