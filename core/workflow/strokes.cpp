#include "core/workflow/strokes.h"

#include "core/analysis/stereo_recording.h"
#include "core/dsp/cancellation.h"
#include "core/match/curves/decay_fit.h"
#include "core/match/curves/line_merger.h"
#include "core/match/cycle/fitting.h"
#include "core/match/cycle/sound_targets.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/edits/anchoring.h"
#include "core/model/edits/easing.h"
#include "core/model/edits/group_edits.h"
#include "core/model/stereo.h"
#include "core/workflow/matching.h"
#include "core/workflow/tracing.h"

namespace wavematch {
namespace {

// What a point must take off the error to be laid: squared pixels, summed along the stroke. It is more than a
// hand shakes.
constexpr double kLeastDrawnGain = 60;

constexpr Index kPixelsForPoint = 3;
constexpr int kTradesOfStroke = 3;
constexpr double kSlipPixels = 50;  // A slip of the wave counts as the detuning that makes it over so many.

CurveTargets targetsOfStroke(const Note& note, CurveId id, std::span<const StrokeSample> stroke) {
  CurveTargets targets = emptyTargets(note, id);
  targets.range = {stroke.front().time, stroke.back().time};
  const Seconds slipTime = kSlipPixels * targets.range.length() / std::ssize(stroke);
  StrokeSample last = stroke.front();
  Cycles cycles = note.cyclesAt(last.time);
  for (const StrokeSample& sample : stroke) {
    const double weight = 1 / square(sample.pixel);
    if (id == CurveId::Frequency) {
      cycles += (sample.time - last.time) * (sample.value + last.value) / 2;
      targets.add(sample.time, cycles, weight / square(slipTime));
      targets.slopes.push_back(sample.value);
      targets.slopeWeights.push_back(weight);
    } else {
      targets.add(sample.time, sample.value, weight);
    }
    last = sample;
  }
  return targets;
}

double costOfDrawn(const Curve& curve, const CurveTargets& targets) {
  return targets.errorOf(curve) + kLeastDrawnGain * curve.size();
}

/// Tries ever more points, until they alone would cost more than the best curve so far.
Curve fewestPointsFor(const CurveTargets& targets, CurveBudget budget) {
  const auto costOf = [&](const Curve& curve) { return costOfDrawn(curve, targets); };
  Curve best(budget.locked, budget.shape.value_or(CurveShape::Linear));
  for (budget.points = best.size() + 1;
       budget.points <= targets.size() / kPixelsForPoint && kLeastDrawnGain * budget.points < costOf(best);
       budget.points += 1 + budget.points / 8) {
    if (const Curve curve = fitCurve(targets, budget); costOf(curve) < costOf(best)) {
      best = curve;
    }
  }
  return best;
}

Note eased(Note traced, const Note& before, CurveId id, TimeRange times) {
  return id == CurveId::Frequency ? withPitchEased(std::move(traced), times)
                                  : withLevelsEased(std::move(traced), id, curveOf(before, id), times);
}

/// Empty for the whole note, as `MatchOptions` wants it.
TimeRange rangeToMatch(const Note& note, TimeRange times) {
  return times.start <= 0 && times.end >= note.duration() ? TimeRange{} : times;
}

Note withLoudnessFollowed(const Recording& recording, const Note& note, TimeRange times, Progress& progress) {
  const Note plain = atFittedLevels(note);
  const CurveTargets targets = loudnessTargets(recording, plain).within(times);
  if (targets.size() == 0) {
    return note;
  }
  const Index points = std::min(pointsWorth(targets, kLeastHeardLevelGain), mostPointsFor(times.length()));
  const MatchOptions options{Aim::Sound, note.lowerAmplitude ? 2 * points : points, kAmplitudeOnly,
                             rangeToMatch(note, times), AmplitudeShape::Any};
  if (!note.overtones.empty()) {
    return matchNote(recording, note, {options}, progress).note;
  }
  // Unlike an automatic match, it adds no points to pin the curve at the ends: they would leave a step.
  Fitting fitting(recording, plain, options);
  for (const CurveId id : fitting.amplitudeCurves()) {
    CurveBudget budget = fitting.budgetFor(id, 0);
    budget.points += std::ranges::count_if(
        budget.locked, [times](const Point& point) { return times.contains(point.time); });
    fitting.setCurve(id, fitWithFewestPoints(targets, budget, 0));
  }
  fitting.improveAmplitude(false);
  return withAmplitudeOf(note, fitting.finish());
}

Note withPitchFollowed(const Recording& recording, const Note& note, TimeRange times, Progress& progress) {
  Note free = upToLayer(note, Layers::Cycle);
  free.frequency = {};
  const Curve fitted =
      autoMatch(recording, free, {Aim::Sound, kPointsAsNeeded, kFrequencyOnly}, progress).note.frequency;
  return withCyclePointsRealigned(recording, withPitchTakenFrom(fitted, note, times));
}

}  // namespace

Note withStrokeDrawn(const Note& note, CurveId id, std::span<const StrokeSample> stroke) {
  if (stroke.size() < 2 || (stroke.back().time - stroke.front().time) * note.sampleRate < 2) {
    return note;
  }
  const CurveTargets targets = targetsOfStroke(note, id, stroke);
  CurveBudget budget{.trades = kTradesOfStroke};
  if (id == CurveId::Frequency) {
    budget.shape = CurveShape::Smooth;
  } else if (const Curve& curve = curveOf(note, id); !takesShapeOf(curve, targets.range)) {
    budget.shape = curve.shape();
  }
  // The ends are read off lines through the stroke, since its first and last sample shake as much as any.
  const Curve lines(pointsByMerging(targets, pointsWorth(targets, kLeastDrawnGain)));
  for (const Index end : {Index{0}, targets.size() - 1}) {
    const Seconds time = targets.times[end];
    budget.locked.push_back(
        {time, id == CurveId::Frequency ? targets.values[end] : lines.valueAt(time), true});
  }
  Curve drawn = fewestPointsFor(targets, budget);
  if (!budget.shape && !partialOf(id)) {
    budget.shape = CurveShape::Exponential;
    drawn = std::ranges::min(drawn, fewestPointsFor(targets, budget), {},
                             [&](const Curve& curve) { return costOfDrawn(curve, targets); });
  }
  const Curve stretch = stretchOfCurve(drawn, targets.range, 0, 1.0 / note.sampleRate);
  return eased(withStretchReplaced(note, id, stretch).note, note, id, targets.range);
}

Note withRecordingFollowed(const Recording& recording, const Note& note, CurveId id, TimeRange times,
                           Progress& progress) {
  const CancellationScope scope(&progress);
  if (times.length() * note.sampleRate < 2 || isSilent(recording) || cycleLevelOf(note) == 0) {
    return note;
  }
  const auto padded = recordingAsLongAs(note, recording);
  if (id == CurveId::Frequency) {
    return withPitchFollowed(*padded, note, times, progress);
  }
  const Note followed =
      eased(withLoudnessFollowed(*padded, note, times, progress), note, CurveId::Amplitude, times);
  return note.lowerAmplitude ? eased(followed, note, CurveId::LowerAmplitude, times) : followed;
}

}  // namespace wavematch
