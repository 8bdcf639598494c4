#include "core/match/curves/contour_fit.h"

#include "core/match/curves/contour_points.h"
#include "core/match/curves/curve_fit.h"
#include "core/match/curves/shared_budget.h"
#include "core/match/cycle/waveform_targets.h"
#include "core/model/background.h"
#include "core/model/level_curves.h"
#include "core/synth/synth.h"

namespace wavematch {
namespace {

/// Block means of the curve. The weights lie between plain least squares and decibels, so that neither
/// a sharp attack nor a quiet tail is lost.
CurveTargets targetsLike(const Curve& curve, const Note& note) {
  constexpr Index kProbes = 8;
  const Index count = std::clamp<Index>(nearestWhole(note.duration() / 0.001), 1, 20000);
  std::vector<Seconds> times(count * kProbes);
  for (Index i = 0; i < std::ssize(times); ++i) {
    times[i] = (i + 0.5) * note.duration() / times.size();
  }
  const std::vector<double> values = curve.sampled(times);
  const double floor = 0.02 * std::ranges::max(values) + 1e-100;
  CurveTargets targets = emptyTargets(note, CurveId::Amplitude);
  for (Index i = 0; i < count; ++i) {
    double mean = 0;
    for (const double value : std::span(values).subspan(i * kProbes, kProbes)) {
      mean += value / kProbes;
    }
    targets.add((i + 0.5) * note.duration() / count, mean, floor / (mean + floor));
  }
  return targets;
}

}  // namespace

Note withContour(Note note, const Contour& contour, double loudness, bool useLower) {
  note.amplitude = contour.upper;
  note.lowerAmplitude.reset();
  if (const Extent cycle = extentOf(note.cycle.harmonics); useLower && contour.lower && cycle.low < 0) {
    note.lowerAmplitude =
        mapped(*contour.lower, [ratio = cycle.high / -cycle.low](double depth) { return ratio * depth; });
  }
  const double present = rmsOfSound(renderChannels(withoutBackground(note)));
  const auto scale = [gain = present > 0 ? loudness / present : 1](double value) {
    return std::min(kHighestGain, gain * value);
  };
  changeAmplitude(note, [&](const Curve& curve) { return mapped(curve, scale); });
  return note;
}

Note withAmplitudeLike(const Note& note, const Note& shaped, Index points) {
  return withAmplitudeDrawnLike(note, shaped, points, false);
}

Note withAmplitudeDrawnLike(const Note& note, const Note& shaped, Index points, bool mayDecay) {
  Note result = withLowerCurve(note, shaped.lowerAmplitude.has_value());
  for (const CurveId id : {CurveId::Amplitude, CurveId::LowerAmplitude}) {
    if (hasCurve(shaped, id)) {
      const CurveTargets targets = targetsLike(curveOf(shaped, id), note);
      CurveBudget budget{shaped.lowerAmplitude ? halfOfPoints(points, id == CurveId::Amplitude) : points};
      budget.mayDecay = mayDecay;
      budget.leastGain = 1e-9 * targets.errorOf(Curve::constant(0));
      std::ranges::copy_if(curveOf(note, id).points(), std::back_inserter(budget.locked), &Point::locked);
      result = withCurve(result, id, fitCurve(targets, budget));
    }
  }
  return result;
}

}  // namespace wavematch
