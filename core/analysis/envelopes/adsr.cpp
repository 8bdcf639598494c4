#include <Eigen/Cholesky>

#include "core/analysis/envelopes/adsr_corners.h"
#include "core/analysis/envelopes/methods.h"
#include "core/dsp/smoothing.h"

namespace wavematch {
namespace {

constexpr double kExponentialBend = 5;  // Time constants in a stage, as in many synthesisers.

/// The five corners' times, rising, then the peak and the sustain level.
using Stages = Eigen::Matrix<double, 7, 1>;
constexpr Index kPeak = 5;
constexpr Index kSustain = 6;

struct Adsr {
  Stages stages;
  double bend = 0;
  double error = 1e300;

  /// Also gives the derivatives by the stages, if asked.
  double valueAt(Seconds time, Stages* gradient = nullptr) const {
    Index stage = 0;
    while (stage < 4 && time >= stages[stage + 1]) {
      ++stage;
    }
    if (time < stages[0] || stage == 4) {
      return 0;
    }
    const std::array<double, 5> levels = adsrCornerLevels(stages[kPeak], stages[kSustain]);
    const Seconds length = stages[stage + 1] - stages[stage];
    const double u = (time - stages[stage]) / length;
    double share = u;
    double steepness = 1;
    if (bend > 0 && stage % 2 == 1) {
      static const double kSpan = 1 - std::exp(-kExponentialBend);
      const double left = std::exp(static_cast<float>(-bend * u));
      share = (1 - left) / kSpan;
      steepness = bend * left / kSpan;
    }
    const double rise = levels.at(stage + 1) - levels.at(stage);
    if (gradient != nullptr) {
      (*gradient)[stage] = rise * steepness * (u - 1) / length;
      (*gradient)[stage + 1] = -rise * steepness * u / length;
      (*gradient)[kPeak] = std::array{share, 1 - share, 0.0, 0.0}.at(stage);
      (*gradient)[kSustain] = std::array{0.0, share, 1.0, 1 - share}.at(stage);
    }
    return levels.at(stage) + share * rise;
  }
};

/// The level at even steps, the first half a step in.
struct CoarseLevels {
  Seconds step;
  std::vector<double> levels;

  Index size() const { return std::ssize(levels); }
  Seconds timeOf(Index i) const { return (i + 0.5) * step; }
  double errorOf(const Adsr& adsr) const {
    double error = 0;
    for (Index i = 0; i < size(); ++i) {
      error += square(adsr.valueAt(timeOf(i)) - levels[i]);
    }
    return error;
  }
};

CoarseLevels coarseLevelsOf(std::span<const float> levels, int sampleRate, Index count) {
  const RunningSum sums(levels, [](float level) { return level; });
  count = std::min(count, std::ssize(levels));
  const double width = static_cast<double>(levels.size()) / count;
  CoarseLevels outline{width / sampleRate, std::vector<double>(count)};
  for (Index i = 0; i < count; ++i) {
    outline.levels[i] = sums.between(i * width - 0.5, (i + 1) * width - 0.5) / width;
  }
  return outline;
}

Stages ordered(Stages stages, Seconds leastLength, Seconds duration) {
  stages[0] = std::clamp(stages[0], 0.0, duration);
  for (Index i = 1; i < 5; ++i) {
    stages[i] = std::max(std::min(stages[i], 2 * duration), stages[i - 1] + leastLength);
  }
  stages[kPeak] = std::max(stages[kPeak], 1e-30);
  stages[kSustain] = std::clamp(stages[kSustain], 0.0, stages[kPeak]);
  return stages;
}

/// By the method of Levenberg and Marquardt.
Adsr refined(Adsr adsr, const CoarseLevels& outline, int steps) {
  const Seconds duration = outline.size() * outline.step;
  adsr.stages = ordered(adsr.stages, outline.step / 8, duration);
  adsr.error = outline.errorOf(adsr);
  double damping = 0.1;
  for (int step = 0; step < steps; ++step) {
    Eigen::Matrix<double, 7, 7> matrix = Eigen::Matrix<double, 7, 7>::Zero();
    Stages right = Stages::Zero();
    for (Index i = 0; i < outline.size(); ++i) {
      Stages gradient = Stages::Zero();
      const double residual = outline.levels[i] - adsr.valueAt(outline.timeOf(i), &gradient);
      matrix.noalias() += gradient * gradient.transpose();
      right += residual * gradient;
    }
    matrix.diagonal() = (1 + damping) * matrix.diagonal().array() + 1e-30;
    const Adsr trial{ordered(adsr.stages + matrix.llt().solve(right), outline.step / 8, duration), adsr.bend};
    const double error = trial.stages.allFinite() ? outline.errorOf(trial) : 1e300;
    damping *= error < adsr.error ? 0.3 : 6;
    if (error < adsr.error) {
      adsr = {trial.stages, adsr.bend, error};
    }
  }
  return adsr;
}

/// Tries several places for the end of the attack and for the sustain, since the error has many dips.
Adsr bestFromSeveralStarts(const CoarseLevels& coarse, const CoarseLevels& fine, double bend) {
  const double peak = std::ranges::max(fine.levels);
  const auto firstAbove = [&](double share) {
    return fine.timeOf(
        std::ranges::find_if(fine.levels, [&](double level) { return level >= share * peak; }) -
        fine.levels.begin());
  };
  Index last = fine.size() - 1;
  while (fine.levels[last] < 0.03 * peak) {
    --last;
  }
  const Seconds end = fine.timeOf(last + 1);
  Adsr best;
  for (const Seconds top : {firstAbove(0.6), firstAbove(1)}) {
    for (const auto& [from, to] :
         {std::pair(0.05, 0.95), std::pair(0.15, 0.75), std::pair(0.1, 0.3), std::pair(0.45, 0.85)}) {
      const double sustain = coarse.levels[std::min(
          coarse.size() - 1, static_cast<Index>(std::lerp(top, end, (from + to) / 2) / coarse.step))];
      const Stages start{firstAbove(0.03) - coarse.step / 2,
                         top,
                         std::lerp(top, end, from),
                         std::lerp(top, end, to),
                         end,
                         peak,
                         sustain};
      const Adsr trial = refined({start, bend}, coarse, 12);
      best = trial.error < best.error ? trial : best;
    }
  }
  return refined(best, fine, 14);
}

/// The wave's level on the scale of its crests, and unlike them free of ripple and of chance peaks.
std::vector<float> levelsOf(const Signal& signal, Hertz pitch) {
  std::vector<float> levels = rmsEnvelope(signal, 1 / pitch).upper;
  const Frames block = nearestWhole(1.2 * signal.sampleRate / pitch);
  double crests = 0;
  double powers = 0;
  for (Frames first = 0; first < signal.frames(); first += block) {
    const Frames count = std::min(block, signal.frames() - first);
    const double level = levels[first + count / 2];
    crests += level * peakOf(std::span(signal.samples).subspan(first, count));
    powers += level * level;
  }
  std::ranges::transform(
      levels, levels.begin(),
      [gain = static_cast<float>(powers > 0 ? crests / powers : 0)](float level) { return gain * level; });
  return levels;
}

}  // namespace

Envelope adsrEnvelope(const Signal& signal, Hertz pitch, AdsrShape shape) {
  const std::vector<float> curve = levelsOf(signal, pitch);
  if (peakOf(curve) == 0) {
    return {curve};
  }
  const CoarseLevels coarse = coarseLevelsOf(curve, signal.sampleRate, 400);
  const CoarseLevels fine = coarseLevelsOf(curve, signal.sampleRate,
                                           std::max<Index>(1000, nearestWhole(signal.duration() / 0.002)));
  Adsr best;
  for (const AdsrShape tried : {AdsrShape::Straight, AdsrShape::Exponential}) {
    if (shape == tried || shape == AdsrShape::Automatic) {
      const Adsr fit =
          bestFromSeveralStarts(coarse, fine, tried == AdsrShape::Straight ? 0 : kExponentialBend);
      best = fit.error < best.error ? fit : best;
    }
  }
  const Stages& at = best.stages;
  return envelopeOf(AdsrFormula{{at[0], at[1], at[2], at[3], at[4]}, at[kPeak], at[kSustain], best.bend},
                    signal.frames(), signal.sampleRate);
}

}  // namespace wavematch
