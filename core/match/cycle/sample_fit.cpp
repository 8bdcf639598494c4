#include "core/match/cycle/sample_fit.h"

#include "core/dsp/statistics.h"
#include "core/match/curves/channel_targets.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/cycle/curve_ends.h"
#include "core/match/cycle/sample_targets.h"

namespace wavematch {
namespace {

constexpr Decibels kLeastShapeMatch = 30;
constexpr Seconds kLongestSampleFit = 60;

// So exact a sound was probably made from a few points, which are worth a search.
constexpr Decibels kExact = 30;
constexpr double kExactShare = 1e-5;
constexpr Index kExactPointsFactor = 2;
constexpr int kSparseRounds = 4;
constexpr int kSparseSteps = 15;
constexpr int kSparseTrades = 2;
// A point must win back this share of the recording's energy, and this share of what no point can win.
constexpr double kLeastShareOfEnergy = 2e-6;
constexpr double kLeastShareOfRestByEar = 0.04;
constexpr double kLeastShareOfRest = 0.003;

Decibels matchOfError(double error, double energy) {
  return 10 * std::log10(energy / (error + 1e-12 * energy));
}

/// `rest` is the error that any number of points leaves.
CurveBudget sampleBudgetFor(CurveId id, const Fitting& fitting, Aim aim, double energy, double rest) {
  const double shareOfRest =
      aim == Aim::Sound && fitting.choosesPoints() ? kLeastShareOfRestByEar : kLeastShareOfRest;
  CurveBudget budget = fitting.budgetFor(id, kLeastShareOfEnergy * energy + shareOfRest * rest);
  const bool exact = matchOfError(rest, energy) > kExact;
  budget.searchAbove = exact ? kExactShare * energy : budget.searchAbove;
  if (id == CurveId::Frequency) {
    // A linear curve's pitch moves in steps, as only a made sound's does.
    budget.shape = exact && !fitting.leadRecording().course.gliding
                       ? budget.shape
                       : budget.shape.value_or(CurveShape::Smooth);
    budget.points *= exact && fitting.choosesPoints() ? kExactPointsFactor : 1;
  }
  return budget;
}

/// New points if there is no `present` curve to improve.
Curve sparseCurveFor(CurveId id, const CurveTargets& targets, const CurveBudget& budget,
                     const Curve* present) {
  const Curve curve = present == nullptr ? fitCurve(targets, budget)
                                         : withPointsTraded(refinedCurve(*present, targets, kSparseSteps),
                                                            targets, budget, kSparseTrades);
  return id == CurveId::Frequency ? withEndPoints(curve, targets, budget) : curve;
}

}  // namespace

bool keepsItsShape(const Recording& recording, const Ridge& ridge) {
  const HarmonicFrames& frames = recording.frames;
  const Index count = 2 * std::min(frames.harmonics, std::ssize(ridge.cycle));
  const double cyclePower = 2 * square(rmsOf(ridge.cycle));
  std::vector<Weighted> shares;
  for (Index i = 0; i < frames.size(); ++i) {
    const auto parts = std::span(reinterpret_cast<const float*>(frames.values(i).data()), count);
    const double power = dot(parts, parts.data());
    shares.push_back({square(ridge.gains[i]) * cyclePower / (power + 1e-100), power});
  }
  return 1 - weightedMedian(std::move(shares)) < square(gainOfDecibels(-kLeastShapeMatch));
}

std::optional<Decibels> fitToSamples(const Recording& recording, const Ridge& ridge, Aim aim, Decibels least,
                                     Fitting& fitting) {
  if (cycleLevelOf(fitting.note()) == 0 || rmsOf(ridge.cycle) == 0 ||
      fitting.note().duration() > kLongestSampleFit) {
    return std::nullopt;
  }
  const double energy = recordedEnergyOf(recording, fitting.note());
  DenseFit fit(recording, fitting.note(), fitting.parts().cycle);
  const Note dense = fit.denseNote(fitting.note(), ridge);
  const double rest = fit.restoreInfrasound(dense);
  if (!(matchOfError(rest, energy) >= least)) {
    return std::nullopt;
  }

  const SampleTargets tempering(recording, dense, fit.restOf(dense), aim);
  std::vector<CurveId> ids = fitting.amplitudeCurves();
  ids.push_back(CurveId::Frequency);
  Note note = withEachSide(fitting.note(), [&](Note channel, Side side) {
    channel.cycle.harmonics = harmonicsOn(dense, side);
    return channel;
  });
  // The pitch alone is found best under the recording's own level, whatever the note's is.
  const bool borrowsLevel = !fitting.parts().amplitude && !fitting.parts().cycle;
  if (borrowsLevel) {
    note = withCurve(dense, CurveId::Frequency, note.frequency);
  }
  Note best = note;
  double bestError = std::numeric_limits<double>::infinity();
  for (int round = 0; round < kSparseRounds; ++round) {
    const Note around = round == 0 ? withLowerCurve(dense, note.lowerAmplitude.has_value()) : note;
    std::vector<Curve> curves(ids.size());
    forEachInParallel(std::ssize(ids), [&](Index i) {
      const CurveTargets targets =
          fitting.confined(tempering.tempered(ids[i], fit.targetsFor(ids[i], around)));
      const Curve& present = curveOf(note, ids[i]);
      curves[i] = targets.size() == 0
                      ? present
                      : sparseCurveFor(ids[i], targets, sampleBudgetFor(ids[i], fitting, aim, energy, rest),
                                       round == 0 ? nullptr : &present);
    });
    for (std::size_t i = 0; i < ids.size(); ++i) {
      note = withCurve(note, ids[i], curves[i]);
    }
    // By ear, the amplitude holds what least squares would take from the cycle again.
    const Note better = fit.withBetterCycle(note);
    note = aim == Aim::Sound && fitting.parts().amplitude ? withCyclesScaledTo(better, cycleLevelOf(note))
                                                          : better;
    if (const double error = fit.restoreInfrasound(note); error < bestError) {
      best = note;
      bestError = error;
    }
  }
  best = borrowsLevel ? withCurve(fitting.note(), CurveId::Frequency, best.frequency) : best;
  fitting.setNote(aim == Aim::Sound ? fit.withHeardLevels(best) : best);
  return matchOfError(std::min(rest, bestError), energy);
}

}  // namespace wavematch
