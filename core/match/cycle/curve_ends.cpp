#include "core/match/cycle/curve_ends.h"

#include "core/analysis/measures/measures.h"
#include "core/dsp/statistics.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/cycle/sound_targets.h"
#include "core/model/curve_peak.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

constexpr Cents kLeastEndJump = 1;
constexpr double kMostEndCost = 0.08;  // Of the error.
constexpr int kEndSteps = 3;

constexpr Seconds kEndLength = 0.03;
constexpr Seconds kEndFade = 0.1;
constexpr Decibels kMostEndExcess = 2;
constexpr Decibels kLoudestTail = -15;  // Under the highest gain. Anything louder has had its say in the fit.
constexpr Decibels kUnheardTail = -80;
constexpr Index kFewestPointsToEnd = 6;

/// The RMS of the note's last moment, as a multiple of the recording's.
double endExcessOf(const Recording& recording, const Note& note) {
  std::vector<float> samples(std::min<Frames>(note.frames, nearestWhole(kEndLength * note.sampleRate)));
  const Frames first = note.frames - std::ssize(samples);
  double synthetic = 0;
  double recorded = 1e-100;
  for (const Side side : sidesOf(note)) {
    Synth(channelOf(note, side)).render(first, samples);
    synthetic += energyOf(samples);
    copyPadded(recordedOn(recording, side).signal.samples, first, samples);
    recorded += energyOf(samples);
  }
  return std::sqrt(synthetic / recorded);
}

/// The curve with a point at the note's `end`, so low that its last moment is `excess` times quieter if it
/// can be.
Curve withQuietEnd(const Curve& curve, Seconds end, double excess) {
  std::vector<Point> points = curve.copyOfPoints();
  if (points.back().time > end - kEndLength / 4 && points.size() > 1) {
    points.pop_back();
  }
  // A held level that is heard stays until shortly before the end.
  const double heard = gainOfDecibels(-kLevelRange) * std::ranges::max(points, {}, &Point::value).value;
  if (points.back().value > heard && points.back().time < end - 2 * kEndFade) {
    points.push_back({end - kEndFade, curve.valueAt(end - kEndFade)});
  }
  const double share = std::min(1.0, kEndLength / 2 / (end - points.back().time));
  const double wanted = curve.valueAt(end - kEndLength / 2) / excess;
  const double last = share < 1 ? (wanted - share * points.back().value) / (1 - share) : 0;
  points.push_back({end, std::clamp(last, 0.0, curve.valueAt(end))});
  return Curve(std::move(points), curve.shape());
}

/// Leaves the points as they are if nothing jumps at that end.
void reachEnd(std::vector<Point>& points, const Curve& curve, const CurveTargets& targets, bool atStart) {
  const Seconds end = atStart ? targets.range.start : targets.range.end;
  const Index index = atStart ? 0 : curve.size() - 1;
  const Point outer = curve[index];
  const Hertz pitch = smoothSlope(curve.points(), index);
  const Seconds gap = atStart ? outer.time - end : end - outer.time;
  if (gap <= 0 || std::abs(pitch / targets.outerSlope - 1) < ratioOfCents(kLeastEndJump) - 1) {
    return;
  }
  const Seconds lastPiece = std::abs(outer.time - curve[atStart ? 1 : index - 1].time);
  // Over a short gap the curve's own pitch is the better guess, and no further point is needed.
  if (gap < lastPiece && !outer.locked && pitch > 0) {
    (atStart ? points.front() : points.back()) = {end, outer.value + pitch * (end - outer.time), true};
  } else {
    points.insert(atStart ? points.begin() : points.end(),
                  {end, curve.valueAt(end, targets.outerSlope), true});
  }
}

}  // namespace

Curve withEndPoints(const Curve& curve, const CurveTargets& targets, const CurveBudget& budget) {
  if (curve.shape() != CurveShape::Smooth || curve.size() < 2 || targets.size() == 0) {
    return curve;
  }
  std::vector<Point> points = curve.copyOfPoints();
  reachEnd(points, curve, targets, true);
  reachEnd(points, curve, targets, false);
  Curve trial(points, CurveShape::Smooth);
  if (trial == curve) {
    return curve;
  }
  removeCheapest({&trial, 1}, {removalCosts(trial, targets)}, trial.size() - budget.points, -1e300);
  points = refinedCurve(trial, targets, kEndSteps).copyOfPoints();
  // The new ends were locked only so that they would stay.
  points.front().locked = curve[0].locked && curve[0].time == points.front().time;
  points.back().locked = curve.points().back().locked && curve.points().back().time == points.back().time;
  trial = Curve(std::move(points), CurveShape::Smooth);
  const bool affordable =
      trial.size() <= std::max(budget.points, curve.size()) &&
      targets.errorOf(trial) <= (1 + kMostEndCost) * targets.errorOf(curve) + budget.leastGain;
  return affordable ? trial : curve;
}

void endQuietly(const Recording& recording, Fitting& fitting) {
  const Seconds end = fitting.note().duration();
  const double excess = endExcessOf(recording, fitting.note());
  for (const CurveId id : fitting.amplitudeCurves()) {
    const Curve curve = curveOf(fitting.note(), id);
    const Point last = curve.points().back();
    const Decibels tail = decibelsOfGain(curve.valueAt(end) / peakValueOf(curve));
    const Index most = fitting.budgetFor(id, 0).points;
    const bool lingers =
        excess > gainOfDecibels(kMostEndExcess) && tail < kLoudestTail && tail > kUnheardTail;
    if (!lingers || last.locked || most < kFewestPointsToEnd) {
      continue;
    }
    Curve ended = withQuietEnd(curve, end, excess);
    if (ended.size() > most) {
      std::vector<double> costs = removalCosts(ended, loudnessTargets(recording, fitting.note()));
      // The last two make the ending.
      std::fill(costs.end() - 2, costs.end(), std::numeric_limits<double>::infinity());
      removeCheapest({&ended, 1}, {costs}, ended.size() - most, -1e300);
    }
    fitting.setCurve(id, ended.size() > most ? curve : ended);
  }
}

}  // namespace wavematch
