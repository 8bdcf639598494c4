#include "core/adjust/morph/vibrato_mix.h"

#include <numeric>

#include "core/adjust/morph/layer_powers.h"
#include "core/adjust/swing_curves.h"

namespace wavematch {
namespace {

constexpr Hertz kMostBendOfRate = 0.5;

template <typename TraceOf>
SwingPair swingsOfCurves(const Curve& own, const Curve& other, const VibratoPair& vibratos, Seconds duration,
                         TraceOf traceOf) {
  const auto swingOf = [&](const Curve& curve, const Vibrato& vibrato) {
    return vibrato.regular && canSwing(curve, vibrato.rate, {0, duration})
               ? std::optional(Swing(traceOf(curve), vibrato))
               : std::nullopt;
  };
  return {swingOf(own, vibratos.own), swingOf(other, vibratos.other)};
}

Swing::Weights weightsAt(Radians angle) {
  const std::complex<double> turn = std::polar(1.0, angle);
  return {turn, turn * turn, turn * turn * turn};
}

Trace anglesBetween(const VibratoPair& vibratos, const Amount& amount, Seconds duration, Seconds pivot) {
  const Trace& own = vibratos.own.angles;
  const Trace& other = vibratos.other.angles;
  if (!vibratos.own.regular || !vibratos.other.regular) {
    return vibratos.own.regular ? own : other;
  }
  const std::vector<Seconds> times = traceTimesOver(duration);
  const std::vector<double> amounts = amount.along(times);
  std::vector<Radians> steps(times.size());
  for (Index i = 1; i < std::ssize(times); ++i) {
    steps[i] = std::midpoint(amounts[i - 1], amounts[i]) * (other[i] - other[i - 1] - own[i] + own[i - 1]);
  }
  std::vector<Radians> angles = closedSumOf(std::move(steps), times, amounts, kTwoPi);
  const Index at = nearestWhole(amount.fullestNear(pivot) / Trace::kStep);
  const Radians wanted = amount.most() * wrapped((other[at] - own[at]) / kTwoPi);
  turnWithAmount(angles, times, amount, kTwoPi * wrapped(wanted - angles[at] / kTwoPi), kMostBendOfRate);
  for (Index i = 0; i < std::ssize(angles); ++i) {
    angles[i] += own[i];
  }
  return Trace(std::move(angles));
}

}  // namespace

SwingPair swingsOfLevels(const Curve& own, const Curve& other, const VibratoPair& vibratos,
                         Seconds duration) {
  return swingsOfCurves(own, other, vibratos, duration,
                        [duration](const Curve& level) { return logTraceOf(level, duration); });
}

SwingPair swingsOfPhases(const Curve& own, const Curve& other, const VibratoPair& vibratos,
                         Seconds duration) {
  return swingsOfCurves(
      own, other, vibratos, duration,
      [times = traceTimesOver(duration)](const Curve& phase) { return Trace(phase.sampled(times)); });
}

VibratoMix::VibratoMix(const VibratoPair& vibratos, Amount amount, Seconds duration, Seconds pivot)
    : bothRegular_(vibratos.own.regular && vibratos.other.regular), amount_(std::move(amount)) {
  const Trace angles = anglesBetween(vibratos, amount_, duration, pivot);
  times_ = timesOfTurns(angles, {0, duration}, kTwoPi / kPointsInLayerSwing);
  steps_.resize(angles.size());
  for (Index i = 0; i < angles.size(); ++i) {
    steps_[i] = {amount_.at(i * Trace::kStep), weightsAt(angles[i]), weightsAt(vibratos.own.angles[i]),
                 weightsAt(vibratos.other.angles[i])};
  }
}

std::optional<Trace> VibratoMix::changeOf(const SwingPair& swings, const Amount& share) const {
  const bool together = share.most() == amount_.most();
  const bool between = amount_.most() > 0 && amount_.least() < 1;
  if (swings.empty() || (together && !(between && bothRegular_))) {
    return std::nullopt;
  }
  std::vector<double> changes(steps_.size());
  for (Index i = 0; i < std::ssize(steps_); ++i) {
    const Step& step = steps_[i];
    const double had = together ? step.amount : share.at(i * Trace::kStep);
    if (swings.own && (step.amount > 0 || had > 0)) {
      changes[i] +=
          (1 - step.amount) * swings.own->atStep(i, step.morph) - (1 - had) * swings.own->atStep(i, step.own);
    }
    if (swings.other) {
      changes[i] +=
          step.amount * swings.other->atStep(i, step.morph) - had * swings.other->atStep(i, step.other);
    }
  }
  return Trace(std::move(changes));
}

}  // namespace wavematch
