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
  const Index at = std::lrint(amount.fullestNear(pivot) / Trace::kStep);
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
    : vibratos_(&vibratos),
      amount_(std::move(amount)),
      angles_(anglesBetween(vibratos, amount_, duration, pivot)),
      times_(timesOfTurns(angles_, {0, duration}, kTwoPi / kPointsInLayerSwing)) {}

bool VibratoMix::changes(const SwingPair& swings, const Amount& share) const {
  const bool together = share.most() == amount_.most();
  const bool between = amount_.most() > 0 && amount_.least() < 1;
  return !swings.empty() && (!together || (between && vibratos_->own.regular && vibratos_->other.regular));
}

double VibratoMix::changeAt(const SwingPair& swings, Seconds time, double share) const {
  const double amount = amount_.at(time);
  if (amount == 0 && share == 0) {
    return 0;
  }
  const Radians angle = angles_.at(time);
  const auto changeOf = [&](const std::optional<Swing>& swing, const Vibrato& vibrato, double wanted,
                            double had) {
    return swing ? wanted * swing->at(time, angle) - had * swing->at(time, vibrato.angles.at(time)) : 0;
  };
  return changeOf(swings.own, vibratos_->own, 1 - amount, 1 - share) +
         changeOf(swings.other, vibratos_->other, amount, share);
}

}  // namespace wavematch
