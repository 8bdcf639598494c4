#include "core/match/auto_match.h"

#include "core/dsp/parallel.h"
#include "core/match/curves/decay_fit.h"
#include "core/match/curves/line_merger.h"
#include "core/match/cycle/curve_ends.h"
#include "core/match/cycle/fitting.h"
#include "core/match/cycle/pitch_targets.h"
#include "core/match/cycle/ridge.h"
#include "core/match/cycle/ridge_targets.h"
#include "core/match/cycle/sample_fit.h"
#include "core/match/cycle/sound_targets.h"
#include "core/match/cycle/starting_note.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/cycle_course.h"

namespace wavematch {
namespace {

// Leaving the recording's pitch for a better alignment helps the waveform, but is heard as a glitch.
constexpr double kSoundJumpCost = 5;
constexpr double kWaveformJumpCost = 0.05;
// The first targets for loudness have squared errors; the level error's are absolute.
constexpr double kSquaredPerAbsolute = 0.002;

// Above this the note is as regular as a synthetic one, and its curves are worth an exact search.
constexpr Decibels kRegular = 30;
// A note that keeps its shape is fitted by its samples if its ridge has the first, and that fit the second.
constexpr Decibels kNearlyRegular = 12;
constexpr Decibels kLeastExactMatch = 25;
// Under this a glide changes its shape so much that its waveform is no guide to the ear.
constexpr Decibels kLeastGlideMatch = 6;

// When a note gets the points that it needs.
constexpr Index kPointsPerSecond = 20;
constexpr int kLevelTrades = 2;
constexpr Index kFewestPoints = 12;     // Those that help nothing are still left out.
constexpr double kSlackOfDecay = 0.25;  // Of what a point must gain. A plain decay then needs only its ends.
constexpr double kLeastWaveformShare = 2e-5;  // Of the recording's energy.

// A number of points that the user has chosen is spent on finer detail too.
constexpr double kShareOfHeardGain = 0.01;
constexpr int kPitchTrades = 2;

Ridge ridgeFor(const Fitting& fitting, Aim aim) {
  return followRidge(
      fitting.leadRecording(), fitting.leadNote().cycle.harmonics,
      {fitting.parts().cycle, aim == Aim::Sound ? kSoundJumpCost : kWaveformJumpCost, aim == Aim::Sound});
}

/// Takes the pitch and the cycle from the ridge if they are fitted.
Ridge takeRidge(Fitting& fitting, Ridge ridge, Aim aim) {
  const Recording& recording = fitting.leadRecording();
  const Note start = fitting.leadNote();
  const bool fitCycle = fitting.parts().cycle;
  // Where one cycle is the whole sound, its alignment is the truest pitch.
  fitting.setHoldsPitch(aim == Aim::Sound && ridge.match <= kRegular);
  if (fitting.holdsPitch()) {
    holdToPitch(ridge, recording);
  }
  reconcile(ridge, recording, start, fitCycle);
  if (fitCycle && rmsOf(ridge.cycle) > 0) {
    fitting.setCycle(scaled(ridge.cycle, rmsOf(start.cycle.harmonics) / rmsOf(ridge.cycle)));
    // A pitch that the user has set stays.
    if (ridge.match > kRegular && start.cycle.frequency == recording.pitch) {
      fitting.setPitch(pitchAtBothEnds(ridge, recording).value_or(recording.pitch));
    }
  }
  return ridge;
}

Curve curveAlongPitch(const Fitting& fitting, const Ridge& ridge) {
  const Recording& recording = fitting.leadRecording();
  const CurveTargets targets = fitting.confined(pitchTargets(ridge, recording, fitting.note()));
  CurveBudget budget = fitting.budgetFor(
      CurveId::Frequency, (fitting.choosesPoints() ? 1 : kShareOfHeardGain) * leastHeardPitchGain(recording));
  // A linear curve's pitch would move in steps.
  budget.shape = budget.shape.value_or(CurveShape::Smooth);
  budget.trades = kPitchTrades;
  return targets.size() == 0 ? fitting.note().frequency
                             : withEndPoints(fitCurve(targets, budget), targets, budget);
}

/// New points for one curve; the old ones stay if there is nothing to fit.
Curve freshCurve(const Recording& recording, const Fitting& fitting, CurveId id,
                 const std::optional<Ridge>& ridge, Aim aim) {
  if (id == CurveId::Frequency && ridge && fitting.holdsPitch()) {
    return curveAlongPitch(fitting, *ridge);
  }
  const Recording& lead = fitting.leadRecording();
  const Note note = fitting.leadNote();
  CurveBudget budget = fitting.budgetFor(id, fitting.leastGainFor(id));
  const bool regular = ridge && ridge->match > kRegular;
  CurveTargets targets;
  double errorOfSilence = energyOf(lead.signal.samples);
  if (id == CurveId::Frequency && ridge) {
    targets = ridgeTargets(*ridge, lead, note, regular ? Aim::Waveform : aim);
  } else if (aim == Aim::Sound) {
    targets = loudnessTargets(recording, fitting.note());
    budget.leastGain *= kSquaredPerAbsolute;
    errorOfSilence = static_cast<double>(recording.mel.frames());
  } else {
    targets = gainTargets(lead.signal,
                          ridge ? withCurve(note, CurveId::Frequency, ridgeCurve(*ridge, lead)) : note, id);
  }
  if (regular) {
    budget.searchAbove = 1e-5 * errorOfSilence;
  }
  targets = fitting.confined(std::move(targets));
  if (targets.size() == 0) {
    return curveOf(note, id);
  }
  if (fitting.choosesPoints()) {
    const bool byEar = aim == Aim::Sound && id != CurveId::Frequency;
    const double leastGain = byEar ? kLeastHeardLevelGain : kLeastWaveformShare * errorOfSilence;
    const Index fewest = byEar && !regular ? kFewestPoints : MatchOptions().points;
    budget.trades = byEar ? kLevelTrades : budget.trades;
    budget.points = std::min(budget.points,
                             std::max(fewest, std::ssize(budget.locked) + pointsWorth(targets, leastGain)));
    return fitWithFewestPoints(targets, budget, kSlackOfDecay * leastGain);
  }
  return fitCurve(targets, budget);
}

/// For each of `ids`, at once.
void setFreshCurves(const Recording& recording, Fitting& fitting, const std::vector<CurveId>& ids,
                    const std::optional<Ridge>& ridge, Aim aim) {
  std::vector<Curve> curves(ids.size());
  forEachInParallel(std::ssize(ids),
                    [&](Index i) { curves[i] = freshCurve(recording, fitting, ids[i], ridge, aim); });
  for (std::size_t i = 0; i < ids.size(); ++i) {
    fitting.setCurve(ids[i], curves[i]);
  }
}

/// What a fit has found out.
struct Outcome {
  std::optional<Decibels> ceiling{};
  bool bySamples = false;
};

/// Changes `fitting` only if that gives a ceiling of at least `least`.
Outcome trySamples(const Recording& recording, Fitting& fitting, const Ridge& ridge, Aim aim,
                   Decibels least) {
  Fitting trial = fitting;
  const std::optional<Decibels> ceiling =
      fitToSamples(recording, takeRidge(trial, ridge, Aim::Waveform), aim, least, trial);
  if (ceiling) {
    fitting = trial;
  }
  return {ceiling, ceiling.has_value()};
}

/// A quick attack or decay hides from the ridge that a note is regular.
Outcome trySamplesIfRegular(const Recording& recording, Fitting& fitting, const Ridge& ridge, Aim aim) {
  // Between two locked points the wave may have to slip a cycle, which only the ridge can do.
  const bool pinned = std::ranges::count(fitting.note().frequency.points(), true, &Point::locked) > 1;
  return ridge.match > kNearlyRegular && !pinned && !recording.course.gliding &&
                 keepsItsShape(fitting.leadRecording(), ridge)
             ? trySamples(recording, fitting, ridge, aim, kLeastExactMatch)
             : Outcome();
}

Outcome fitForWaveform(const Recording& recording, Fitting& fitting) {
  std::vector<CurveId> ids = fitting.amplitudeCurves();
  std::optional<Ridge> ridge;
  if (fitting.parts().frequency) {
    ridge = ridgeFor(fitting, Aim::Waveform);
    if (const Outcome exact = trySamplesIfRegular(recording, fitting, *ridge, Aim::Waveform);
        exact.bySamples) {
      return exact;
    }
    ridge = takeRidge(fitting, std::move(*ridge), Aim::Waveform);
    ids.push_back(CurveId::Frequency);
  }
  setFreshCurves(recording, fitting, ids, ridge, Aim::Waveform);
  fitting.improveAll(true);
  return {ridge ? std::optional(ridge->match) : std::nullopt};
}

/// The loudness does not depend on the alignment, so the two are fitted side by side.
Outcome fitForSound(const Recording& recording, Fitting& fitting) {
  const auto fitLoudness = [&](Fitting& fitted, const std::optional<Ridge>& ridge) {
    setFreshCurves(recording, fitted, fitted.amplitudeCurves(), ridge, Aim::Sound);
    fitted.improveAmplitude(true);
  };
  Fitting loudness = fitting;
  std::optional<Ridge> ridge;
  Outcome exact;
  bothInParallel(
      [&] {
        if (fitting.parts().frequency) {
          ridge = ridgeFor(fitting, Aim::Sound);
          exact = trySamplesIfRegular(recording, fitting, *ridge, Aim::Sound);
          if (exact.bySamples) {
            return;
          }
          ridge = takeRidge(fitting, std::move(*ridge), Aim::Sound);
          setFreshCurves(recording, fitting, {CurveId::Frequency}, ridge, Aim::Sound);
        }
        fitting.takeTypicalLevels();
      },
      [&] {
        loudness.takeTypicalLevels();
        fitLoudness(loudness, std::nullopt);
      });
  if (exact.bySamples) {
    return exact;
  }
  if (ridge && ridge->match > kRegular) {
    fitLoudness(fitting, ridge);
  } else {
    for (const CurveId id : fitting.amplitudeCurves()) {
      fitting.setCurve(id, curveOf(loudness.note(), id));
    }
  }
  fitting.improveTone();
  return {ridge ? std::optional(ridge->match) : std::nullopt};
}

Outcome fitFor(Aim aim, const Recording& recording, Fitting& fitting) {
  if (recording.course.gliding && fitting.parts().frequency) {
    const Decibels least = aim == Aim::Sound ? kLeastGlideMatch : 0;
    const Outcome outcome = trySamples(recording, fitting, ridgeFor(fitting, Aim::Waveform), aim, least);
    if (outcome.bySamples) {
      return outcome;
    }
  }
  return aim == Aim::Sound ? fitForSound(recording, fitting) : fitForWaveform(recording, fitting);
}

}  // namespace

Index mostPointsFor(Seconds length) {
  return MatchOptions().points + static_cast<Index>(kPointsPerSecond * length);
}

Match autoMatch(const Recording& recording, const Note& start, const MatchOptions& options,
                Progress& progress) {
  if (isSilent(recording)) {
    return {start};
  }
  // The waves are lined up by one cycle. Only the amplitude alone is fitted under the cycle points.
  const bool byOneCycle = start.overtones.empty() && (options.parts.frequency || options.parts.cycle);
  Fitting fitting(recording, byOneCycle ? withoutCyclePoints(start) : start, options);
  fitting.anchorRange();
  progress.report(0.05);
  const auto [ceiling, bySamples] = fitFor(options.aim, recording, fitting);
  progress.report(0.8);
  if (ceiling > kRegular && !bySamples) {
    fitting.improveAll(false);
  }
  endQuietly(recording, fitting);
  progress.report(1);
  return {withCyclePointsOf(fitting.finish(), start), ceiling};
}

Match autoMatch(const Recording& recording, const MatchOptions& options) {
  Progress unwatched;
  return autoMatch(recording, startingNote(recording), options, unwatched);
}

}  // namespace wavematch
