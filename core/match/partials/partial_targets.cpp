#include "core/match/partials/partial_targets.h"

#include "core/dsp/wide.h"

namespace wavematch {
namespace {

CurveTargets targetsOn(const PartialTrack& track, const Note& note) {
  CurveTargets targets{track.times, std::vector<double>(track.times.size()), track.weights};
  targets.range = {0, note.duration()};
  targets.closest = track.closest;
  return targets;
}

/// sin(x)/x for half a turn to either side, within 1e-4.
double sincOf(Radians x) {
  const double y = x * x;
  return 1 + y * (-1 / 6.0 + y * (1 / 120.0 + y * (-1 / 5040.0 +
                                                   y * (1 / 362880.0 + y * (-1 / 39916800.0 + y / 6.5e9)))));
}

/// The shortest way round from a phase to `turns`.
Radians missOf(Radians phase, Cycles turns) {
  const Cycles ahead = turns - phase * (1 / kTwoPi);
  return kTwoPi * (ahead - std::nearbyint(ahead));
}

/// Replaces each phase by what lies along it.
WAVEMATCH_WIDE void project(const PolarTrack& polar, std::span<double> phases) {
#pragma omp simd
  for (std::size_t i = 0; i < phases.size(); ++i) {
    const Radians half = missOf(phases[i], polar.turns[i]) / 2;
    phases[i] = polar.sizes[i] * (1 - 2 * square(half * sincOf(half)));
  }
}

WAVEMATCH_WIDE void moveToNearestTurn(const PolarTrack& polar, std::span<const double> levels,
                                      CurveTargets& targets) {
  double* const phases = targets.values.data();
  double* const weights = targets.weights.data();
#pragma omp simd
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const Radians miss = missOf(phases[i], polar.turns[i]);
    phases[i] += miss;
    weights[i] *= levels[i] * polar.sizes[i] * std::abs(sincOf(miss));
  }
}

}  // namespace

PolarTrack polarOf(std::span<const Complex> values) {
  PolarTrack polar{std::vector<float>(values.size()), std::vector<Cycles>(values.size())};
  for (std::size_t i = 0; i < values.size(); ++i) {
    polar.sizes[i] = std::sqrt(powerOf(values[i]));
    polar.turns[i] = std::arg(values[i]) / kTwoPi;
  }
  return polar;
}

CurveTargets levelTargets(const PartialEvidence& evidence, const Curve& phase, const Note& note) {
  CurveTargets targets = targetsOn(evidence.track, note);
  targets.lowest = 0;
  phase.sample(targets.times, targets.values);
  vectorised<project>(evidence.raw, targets.values);
  return evidence.heard.addedTo(std::move(targets));
}

CurveTargets nearPhaseTargets(const PartialEvidence& evidence, const Curve& level, const Curve& phase,
                              const Note& note) {
  CurveTargets targets = targetsOn(evidence.track, note);
  phase.sample(targets.times, targets.values);
  vectorised<moveToNearestTurn>(evidence.raw, level.sampled(targets.times), targets);
  return targets;
}

std::pair<CurveTargets, CurveTargets> firstTargets(const PartialEvidence& evidence, const Note& note) {
  const PolarTrack clean = polarOf(evidence.track.clean);
  CurveTargets levels = targetsOn(evidence.track, note);
  CurveTargets phases = levels;
  levels.lowest = 0;
  Radians phase = 0;
  for (Index i = 0; i < levels.size(); ++i) {
    phase += missOf(phase, clean.turns[i]);
    levels.values[i] = clean.sizes[i];
    phases.values[i] = phase;
    phases.weights[i] *= square(clean.sizes[i]);
  }
  return {evidence.heard.addedTo(std::move(levels)), std::move(phases)};
}

}  // namespace wavematch
