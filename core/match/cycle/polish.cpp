#include "core/dsp/parallel.h"
#include "core/dsp/statistics.h"
#include "core/match/auto_match.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/cycle/fitting.h"
#include "core/match/cycle/merit.h"
#include "core/match/cycle/pitch_targets.h"
#include "core/match/cycle/ridge_targets.h"
#include "core/match/cycle/sound_targets.h"

// Small steps from the user's own points, each judged by the true measures.
namespace wavematch {
namespace {

constexpr int kPolishRounds = 5;
constexpr std::size_t kTrialsPerTarget = 3;
constexpr Decibels kLeastHelp = 1e-3;

void addTrials(const Note& note, CurveId id, const CurveTargets& targets, std::vector<Insertion>& trials) {
  const Curve& curve = curveOf(note, id);
  std::vector<Point> held = curve.copyOfPoints();
  for (Point& point : held) {
    point.locked = true;
  }
  std::vector<Suggestion> suggestions = suggestedPoints(curve, targets);
  suggestions.resize(std::min(suggestions.size(), kTrialsPerTarget));
  for (const Suggestion& suggestion : suggestions) {
    const Curve grown = refinedCurve(
        withPointsAdded(Curve(held, curve.shape()), {&suggestion.point, 1}, targets), targets, 12);
    const Index index = std::ranges::find(grown.points(), false, &Point::locked) - grown.points().begin();
    if (index < grown.size()) {
      std::vector<Point> points = curve.copyOfPoints();
      points.insert(points.begin() + index, grown[index]);
      trials.push_back({withCurve(note, id, Curve(std::move(points), curve.shape())), {id, index}});
    }
  }
}

/// The ridge of the note's own cycle, moved by whole cycles to where most of the frequency curve is.
CurveTargets ridgeNear(const Recording& recording, const Note& note, Aim aim) {
  Ridge ridge = followRidge(recording, note.cycle.harmonics, {.fitCycle = false});
  if (aim == Aim::Sound) {
    holdToPitch(ridge, recording);
  }
  std::vector<Weighted> leads;
  leads.reserve(recording.frames.size());
  for (Index i = 0; i < recording.frames.size(); ++i) {
    leads.push_back({note.cyclesAt(recording.frames.times[i]) - ridge.cycles[i], ridge.stiffnesses[i]});
  }
  const Cycles lead = std::round(weightedMedian(std::move(leads)));
  for (Cycles& cycles : ridge.cycles) {
    cycles += lead;
  }
  return aim == Aim::Sound ? pitchTargets(ridge, recording, note) : ridgeTargets(ridge, recording, note, aim);
}

}  // namespace

Note polished(const Recording& recording, const Note& note, const MatchOptions& options, Progress& progress) {
  Note best = note;
  Decibels bestMerit = meritOf(recording, note, options.aim);
  Fitting fitting(recording, note, options);
  for (int round = 0; round < kPolishRounds && !std::isnan(bestMerit); ++round) {
    progress.report(static_cast<double>(round) / kPolishRounds);
    fitting.improveAll(false);
    Note trial = fitting.finish();
    if (const Decibels merit = meritOf(recording, trial, options.aim); merit > bestMerit + kLeastHelp) {
      best = std::move(trial);
      bestMerit = merit;
    }
  }
  return best;
}

std::optional<Insertion> withBestPoint(const Recording& recording, const Note& note,
                                       const MatchOptions& options, Progress& progress) {
  const Fitting fitting(recording, note, options);
  std::vector<Insertion> trials;
  for (const CurveId id : fitting.amplitudeCurves()) {
    addTrials(note, id, fitting.targetsFor(id), trials);
    if (options.aim == Aim::Sound) {
      addTrials(note, id, fitting.confined(loudnessTargets(recording, note)), trials);
    }
  }
  if (options.parts.frequency) {
    addTrials(note, CurveId::Frequency, fitting.targetsFor(CurveId::Frequency), trials);
    addTrials(note, CurveId::Frequency,
              fitting.confined(ridgeNear(fitting.leadRecording(), fitting.leadNote(), options.aim)), trials);
  }
  std::vector<Decibels> merits(trials.size());
  forEachInParallel(std::ssize(trials), [&](Index i) {
    progress.report(static_cast<double>(i) / trials.size());
    merits[i] = meritOf(recording, trials[i].note, options.aim);
  });
  const auto best = std::ranges::max_element(merits);
  if (best != merits.end() && *best > meritOf(recording, note, options.aim) + kLeastHelp) {
    return trials[best - merits.begin()];
  }
  return std::nullopt;
}

}  // namespace wavematch
