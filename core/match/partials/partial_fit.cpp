#include "core/analysis/stereo_recording.h"
#include "core/dsp/parallel.h"
#include "core/match/curves/curve_fit.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/curves/shared_budget.h"
#include "core/match/layer_fit.h"
#include "core/match/partials/partial_candidates.h"
#include "core/match/partials/slip_easing.h"
#include "core/model/layers.h"
#include "core/model/stereo.h"

// A partial's band, divided by the amplitude curve, is what its level and phase must draw. Errors weigh
// by the amplitude squared, and those of phase by the level squared too. For the aim `Sound`, a level also
// counts in decibels, which matters only for faint partials.
namespace wavematch {
namespace {

constexpr double kSketchedPerPoint = 1.25;
constexpr double kThinnedAtOnce = 0.09;  // Of the budget.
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
    removeCheapest(curves, costs, std::min<Index>(excess, 1 + std::lrint(kThinnedAtOnce * points)), 0);
    for (Index i = 0; i < count; ++i) {
      candidates[i].level = curves[2 * i];
      candidates[i].phase = curves[2 * i + 1];
    }
  }
}

/// Gives the curves too many points, then takes the cheapest of all away, round by round.
void fitCurves(std::vector<Candidate>& candidates, const Note& note, Index points, Progress& progress) {
  const Index count = std::ssize(candidates);
  std::vector<CurveTargets> targets(2 * count);
  forEachInParallel(count, [&](Index i) {
    PartialEvidence& evidence = candidates[i].evidence;
    evidence.raw = polarOf(evidence.track.raw);
    std::tie(targets[2 * i], targets[2 * i + 1]) = firstTargets(evidence, note);
  });
  const std::vector<Index> shares =
      sharePoints(targets, std::lrint(kSketchedPerPoint * points), kLeastDetailShare);
  forEachInParallel(count, [&](Index i) {
    progress.check();
    candidates[i].level = sketchedCurve(targets[2 * i], shares[2 * i]);
    candidates[i].phase = sketchedCurve(targets[2 * i + 1], shares[2 * i + 1]);
  });
  thinTo(points, candidates, note, progress);
}

template <typename Partial>
void keepLockedOnly(std::vector<Partial>& left, std::vector<Partial>& right) {
  const auto isLocked = [](const Partial& partial) {
    return std::ranges::any_of(partial.level.points(), &Point::locked) ||
           std::ranges::any_of(partial.phase.points(), &Point::locked);
  };
  for (Index i = std::ssize(left) - 1; i >= 0; --i) {
    if (!isLocked(left[i]) && !isLocked(right[i])) {
      left.erase(left.begin() + i);
      right.erase(right.begin() + i);
    }
  }
}

/// The note with only the partials that have a locked point, in either channel.
Note withLockedPartialsOnly(const Note& note) {
  Note left = channelOf(note, Side::Left);
  Note right = channelOf(note, Side::Right);
  keepLockedOnly(left.overtones, right.overtones);
  keepLockedOnly(left.resonances, right.resonances);
  return isStereo(note) ? stereoOf(std::move(left), right) : left;
}

/// Adds the candidates that sound on `side`.
Note withCandidates(Note channel, Side side, const std::vector<Candidate>& candidates) {
  for (const Candidate& candidate : candidates) {
    PartialCurves curves{candidate.level, candidate.phase};
    if (candidate.tie) {
      const std::complex<double> factor = side == Side::Left ? candidate.tie->left : candidate.tie->right;
      curves = {withGain(curves.level, std::abs(factor)), withTurn(curves.phase, std::arg(factor))};
    } else if (candidate.side != side) {
      continue;
    }
    if (candidate.band.harmonic > 0) {
      channel.overtones.push_back(
          {candidate.band.harmonic, candidate.band.ratio, curves.level, curves.phase});
    } else {
      channel.resonances.push_back({candidate.band.ratio, curves.level, curves.phase});
    }
  }
  std::ranges::stable_sort(channel.overtones, {}, &Overtone::harmonic);
  std::ranges::stable_sort(channel.resonances, {}, &Resonance::frequency);
  return channel;
}

}  // namespace

Note withPartialsFitted(const Recording& recording, const Note& note, const LayerOptions& options,
                        Progress& progress) {
  Note result = withLockedPartialsOnly(note);
  result.partLevels.at(static_cast<std::size_t>(Part::Overtones)) =
      result.partLevels.at(static_cast<std::size_t>(Part::Resonances)) = 0;
  const Index points =
      options.partialPoints - pointCountOf(result, Part::Overtones) - pointCountOf(result, Part::Resonances);
  if (points < 2 || isMuted(note) || isSilent(recording)) {
    return result;
  }
  std::vector<Candidate> candidates = candidatesOf(recording, result, options.aim, points, progress);
  progress.report(0.4);
  fitCurves(candidates, note, points, progress);
  if (options.aim == Aim::Sound) {
    for (Candidate& candidate : candidates) {
      candidate.level = withLevelStepsEased(candidate.level, candidate.evidence.track);
      candidate.phase = withPhaseSlipsEased(candidate.phase, candidate.level, candidate.evidence.track);
    }
  }
  return withEachSide(std::move(result), [&](Note channel, Side side) {
    return withCandidates(std::move(channel), side, candidates);
  });
}

Note withLayersFitted(const Recording& recording, const Note& note, Layers layers,
                      const LayerOptions& options, Progress& progress) {
  return withPartsFitted(recording, note, layers != Layers::Cycle, layers == Layers::Full, options, progress);
}

Note withPartsFitted(const Recording& recording, Note note, bool partials, bool noise,
                     const LayerOptions& options, Progress& progress) {
  if (partials) {
    note = withPartialsFitted(recording, note, options, progress);
  }
  return noise ? withNoiseFitted(recording, note, options, progress) : note;
}

}  // namespace wavematch
