#include "core/adjust/morph/curve_mix.h"

#include <numeric>

#include "core/adjust/morph/layer_powers.h"
#include "core/adjust/morph/thinning.h"
#include "core/adjust/swing_curves.h"
#include "core/model/curve_peak.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr double kFloorOfAmplitude =
    0.01;                                  // Of the peak. Else a note that has ended would silence the other.
constexpr double kFaintestFollowed = 0.1;  // Of that floor.
constexpr double kStrayOfAmplitude = 0.025;
constexpr Seconds kStrayOfCycles = 1e-5;    // Under a cent, at the rate of a vibrato.
constexpr double kStrayOfUntouched = 0.02;  // Of those two, where the amount is 0.
constexpr double kLeastPitchOfMorph = 0.1;  // Of the note's.

constexpr int kPartsOfEdge = 6;

std::vector<Seconds> timesToFollow(const Curve& own, const Curve& other, const Amount& amount,
                                   Seconds duration) {
  std::vector<Seconds> grid = traceTimesOver(duration);
  grid.back() = duration;
  return mergedTimes(mergedTimes(pointTimesOf(own), pointTimesOf(other)), mergedTimes(grid, amount.times()));
}

/// An attack or a cut may be over within one step of a trace.
std::vector<Seconds> timesInEdgesOf(const Curve& amplitude) {
  std::vector<Seconds> times;
  for (Index i = 1; i < amplitude.size(); ++i) {
    if (const auto [low, high] = std::minmax(amplitude[i - 1].value, amplitude[i].value); high > 2 * low) {
      std::ranges::copy(probesOver({amplitude[i - 1].time, amplitude[i].time}, kPartsOfEdge),
                        std::back_inserter(times));
    }
  }
  return times;
}

Hertz pitchOverStep(const Note& note, Seconds time) {
  return meanPitchOver(note, {time - Trace::kStep / 2, time + Trace::kStep / 2});
}

}  // namespace

Curve amplitudeBetween(const Curve& own, const Curve& other, const Amount& amount, const SwingPair& swings,
                       const VibratoMix& vibrato, const Trace* nepers, Seconds duration) {
  const std::optional<Trace> swing = vibrato.changeOf(swings, amount);
  if (!swing && nepers == nullptr && amount.most() == 0) {
    return own;
  }
  const double floor = kFloorOfAmplitude * std::min(peakValueOf(own), peakValueOf(other)) + 1e-12;
  CurveTarget target{mergedTimes(timesToFollow(own, other, amount, duration),
                                 mergedTimes(timesInEdgesOf(own), timesInEdgesOf(other)))};
  for (const Seconds time : target.times) {
    const double share = amount.at(time);
    const double change = (swing ? std::clamp(swing->at(time), -kWidestLevelSwing, kWidestLevelSwing) : 0) +
                          (nepers != nullptr ? nepers->at(time) : 0);
    const double value =
        levelBetween(own.valueAt(time), other.valueAt(time), share, floor) * std::exp(change);
    target.values.push_back(std::clamp(value, 0.0, kHighestGain));
    target.strays.push_back(kStrayOfAmplitude * (value + kFaintestFollowed * floor) *
                            (share == 0 && change == 0 ? kStrayOfUntouched : 1));
  }
  return amount.least() == 1 ? curveAlong(target, {}, other.shape()) : curveAlong(target, own, own.shape());
}

SwingPair swingsOfPitches(const Note& own, const Note& other, const VibratoPair& vibratos) {
  const auto swingOf = [](const Note& note, Vibrato vibrato) {
    // The pitch swings wherever the note sounds.
    vibrato.steadiness = vibrato.loudness;
    const Trace pitches = Trace::of(note.duration(), [&](Seconds time) { return pitchOverStep(note, time); });
    return vibrato.regular ? std::optional(Swing(pitches, vibrato)) : std::nullopt;
  };
  return {swingOf(own, vibratos.own), swingOf(other, vibratos.other)};
}

Curve frequencyBetween(const Note& own, const Note& other, const SwingPair& swings,
                       const VibratoMix& vibrato) {
  const Amount& amount = vibrato.amount();
  if (amount.most() == 0) {
    return own.frequency;
  }
  const std::optional<Trace> swing = vibrato.changeOf(swings, amount);
  CurveTarget target{timesToFollow(own.frequency, other.frequency, amount, own.duration())};
  const std::vector<Seconds>& times = target.times;
  const std::vector<double> amounts = amount.along(times);
  const std::vector<Cycles> had = own.frequency.sampled(times, own.cycle.frequency);
  const std::vector<Cycles> given = other.frequency.sampled(times, other.cycle.frequency);
  std::vector<Cycles> steps(times.size());
  for (std::size_t i = 1; i < times.size(); ++i) {
    const Seconds middle = std::midpoint(times[i - 1], times[i]);
    const double share = amount.at(middle);
    steps[i] = share * (given[i] - given[i - 1] - had[i] + had[i - 1]) +
               (swing ? swing->at(middle) * (times[i] - times[i - 1]) : 0);
  }
  target.values = closedSumOf(std::move(steps), times, amounts, 0);
  for (std::size_t i = 0; i < times.size(); ++i) {
    target.values[i] += had[i];
    if (i > 0) {
      const Cycles least = target.values[i - 1] + kLeastPitchOfMorph * std::max(0.0, had[i] - had[i - 1]);
      target.values[i] = std::max(target.values[i], std::nextafter(least, least + 1));
    }
    target.strays.push_back(kStrayOfCycles * own.cycle.frequency * (amounts[i] == 0 ? kStrayOfUntouched : 1));
  }
  return curveAlong(target, own.frequency,
                    own.frequency.size() <= 2 ? CurveShape::Smooth : own.frequency.shape());
}

}  // namespace wavematch
