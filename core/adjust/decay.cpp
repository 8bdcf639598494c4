#include "core/adjust/decay.h"

#include "core/adjust/kept_vibrato.h"
#include "core/adjust/warp.h"
#include "core/model/edits/knock.h"
#include "core/model/level_curves.h"

namespace wavematch {
namespace {

constexpr Seconds kLongestBlowInPartials = 0.04;
constexpr double kShareOfBlow = 0.08;  // Of the time to fall by 30 dB.
constexpr Seconds kQuickEnding = 0.03;
constexpr Seconds kQuickestWaver = 0.03;  // A partial that wavers more quickly is heard as rough.

/// From `time` on, the amplitude dies away, by 30 dB in each `decayTime`.
Curve withEnding(const Curve& amplitude, Seconds time, Seconds decayTime) {
  constexpr int kStepsOfEnding = 10;
  constexpr Decibels kStepOfEnding = -6;
  const Curve pinned = withPointsAt(amplitude, std::array{time});
  std::vector<Point> points = pinned.copyOfPoints();
  points.resize(std::max<Index>(1, pinned.countUpTo(time + kShortestAttack)));
  const Point last = points.back();
  for (int step = 1; last.value > 0 && step <= kStepsOfEnding; ++step) {
    const Decibels fall = step * kStepOfEnding;
    points.push_back({last.time - decayTime * fall / kMeasuredFall,
                      step < kStepsOfEnding ? last.value * gainOfDecibels(fall) : 0});
  }
  return Curve(std::move(points), pinned.shape());
}

}  // namespace

Note withDecay(const Note& note, double factor, const Region& region) {
  const Timing timing = timingOf(note);
  // The partials hold some of a blow too. It would ring if it were drawn out.
  const Seconds blow = factor > 1 && !timing.held && !note.overtones.empty() && !note.noise.bands.empty()
                           ? std::min(kLongestBlowInPartials, kShareOfBlow * timing.decayTime)
                           : 0;
  const TimeRange whole{timing.decay.start + blow, timing.decay.end};
  const TimeRange decay = overlapOf(whole, region.times());
  if (decay.length() < kShortestAttack) {
    return note;
  }
  const Seconds gained = (factor - 1) * decay.length();
  const KeptVibrato vibrato(note, timing, decay);
  const Note straight =
      factor < 1 ? withPartialsCalmed(vibrato.straightened(), decay, kQuickestWaver * (1 / factor - 1) / 2)
                 : vibrato.straightened();
  Note result = withAllWarped(straight, Warp({{decay.start, decay.start}, {decay.end, decay.end + gained}}));
  result = vibrato.restoredTo(withLengthAtLeast(std::move(result), timing.decay.end + gained), factor);
  if (gained < 0) {
    // A note that was cut off while it rang would otherwise stand at that level.
    const Seconds decayTime = std::max(kQuickEnding, factor * timing.decayTime);
    changeAmplitude(
        result, [&](const Curve& curve) { return withEnding(curve, note.duration() + gained, decayTime); });
  }
  return decay == whole ? withKnockOf(note, std::move(result)) : result;
}

}  // namespace wavematch
