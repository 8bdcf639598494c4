#include "core/match/curves/thinning.h"

#include <map>

#include "core/match/curves/curve_fit.h"
#include "core/match/curves/curve_refiner.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/curve_peak.h"

namespace wavematch {
namespace {

constexpr Index kProbesInGap = 6;
constexpr Index kOneThinnedIn = 3;
constexpr int kStepsAfterThinning = 8;
constexpr Decibels kThinnedRange = 60;  // Errors count in decibels, so far down from the peak.
constexpr Seconds kSlipAsPitch =
    0.05;  // A slip of the wave counts as the detuning that makes it in this time.

/// The curve itself, between two of its points.
CurveTargets targetsBetween(const Note& note, CurveId id, Index first, Index last) {
  const Curve& curve = curveOf(note, id);
  const double peak = peakValueOf(curve);
  CurveTargets targets = emptyTargets(note, id);
  targets.range = {curve[first].time, curve[last].time};
  targets.closest = 1.0 / note.sampleRate;
  if (isPhaseCurve(id)) {
    targets.lowest = -std::numeric_limits<double>::infinity();
  }
  for (Index i = first; i < last; ++i) {
    const CurvePiece piece = curve.pieceAt(curve[i].time);
    const Seconds step = (piece.end - piece.origin) / kProbesInGap;
    for (Index probe = 0; probe < kProbesInGap; ++probe) {
      const Seconds time = piece.origin + (probe + 0.5) * step;
      const double value = piece.valueAt(time);
      if (id == CurveId::Frequency) {
        targets.add(time, value, step / square(kSlipAsPitch));
        targets.slopes.push_back(piece.slopeAt(time));
        targets.slopeWeights.push_back(step);
      } else {
        targets.add(
            time, value,
            isPhaseCurve(id) ? step : step / square(value + peak * gainOfDecibels(-kThinnedRange) + 1e-30));
      }
    }
  }
  return targets;
}

void thinCurve(EditedGroup& edited, CurveId id, const std::set<Index>& chosen) {
  const Curve before = curveOf(edited.note, id);
  const Index first = *chosen.begin();
  const Index last = *chosen.rbegin();
  // Those that may not move are locked for the while.
  std::vector<Point> points = before.copyOfPoints();
  for (Index i = 0; i < before.size(); ++i) {
    points[i].locked = points[i].locked || !chosen.contains(i) || i == first || i == last;
  }
  Curve curve(std::move(points), before.shape());
  if (first < last) {
    const CurveTargets targets = targetsBetween(edited.note, id, first, last);
    removeCheapest({&curve, 1}, {removalCosts(curve, targets)}, std::ssize(chosen) / kOneThinnedIn, 0);
    curve = refinedCurve(curve, targets, curve.size() < before.size() ? kStepsAfterThinning : 0);
  }

  points = curve.copyOfPoints();
  for (Index i = 0; i < curve.size(); ++i) {
    const Index same = before.countUpTo(points[i].time) - 1;
    if (!points[i].locked || chosen.contains(same)) {
      edited.points.insert({id, i});
    }
    points[i].locked = points[i].locked && before[same].locked;
  }
  edited.note = withCurve(edited.note, id, Curve(std::move(points), before.shape()));
}

}  // namespace

EditedGroup withPointsThinned(const Note& note, const PointIds& points) {
  std::map<CurveId, std::set<Index>> chosen;
  for (const auto [id, index] : points) {
    chosen[id].insert(index);
  }
  EditedGroup edited{note, {}};
  for (const auto& [id, indices] : chosen) {
    id == CurveId::Cycle ? void() : thinCurve(edited, id, indices);
  }
  return edited;
}

}  // namespace wavematch
