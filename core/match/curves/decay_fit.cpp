#include "core/match/curves/decay_fit.h"

#include "core/dsp/parallel.h"
#include "core/match/curves/curve_refiner.h"

namespace wavematch {
namespace {

constexpr int kStepsAfterRemoval = 4;
constexpr Index kOneRemovedIn = 8;

/// Removes points for as long as the error stays within `limit`.
Curve thinnedWithin(double limit, Curve curve, const CurveTargets& targets) {
  for (Index batch = 1 + curve.size() / kOneRemovedIn; batch > 0;) {
    Curve trial = curve;
    removeCheapest({&trial, 1}, {removalCosts(trial, targets)}, batch, -1e300);
    trial = refinedCurve(trial, targets, kStepsAfterRemoval);
    if (trial.size() < curve.size() && targets.errorOf(trial) <= limit) {
      curve = std::move(trial);
    } else {
      batch /= 2;
    }
  }
  return curve;
}

}  // namespace

Curve fitDecay(const CurveTargets& targets, const CurveBudget& budget, double slack) {
  CurveBudget others = budget;
  others.shape.reset();
  others.mayDecay = false;
  CurveBudget own = budget;
  own.shape = CurveShape::Exponential;
  Curve plain;
  Curve decay;
  bothInParallel([&] { plain = fitCurve(targets, others); }, [&] { decay = fitCurve(targets, own); });
  const double limit = targets.errorOf(plain) + slack;
  decay = thinnedWithin(limit, decay, targets);
  const bool wins = targets.errorOf(decay) <= limit && decay.size() <= plain.size();
  return wins || budget.shape ? decay : plain;
}

}  // namespace wavematch
