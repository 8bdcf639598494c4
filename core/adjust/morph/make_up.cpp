#include "core/adjust/morph/make_up.h"

#include "core/adjust/morph/layer_powers.h"
#include "core/dsp/parallel.h"
#include "core/model/part_layout.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kMostMakeUpOfMorph = 6;  // In nepers, like the next three.
constexpr double kUnheardMakeUp = 0.002;
constexpr double kUnheardDip = 0.03;
constexpr double kMostLift = 0.5;
constexpr Seconds kMomentOfLoudness = 0.04;
constexpr double kFaintestLifted = 1e-5;  // Of the highest power.

}  // namespace

std::optional<Trace> makeUpOf(const Trace& powers, const Trace& wanted, const Amount& reach, double floor) {
  const Trace present = nepersOfPowers(powers, floor);
  const auto missAt = [&](Index i) {
    i = std::clamp<Index>(i, 0, present.size() - 1);
    return wanted[i] - present[i];
  };
  Trace nepers = present;
  bool heard = false;
  for (Index i = 0; i < nepers.size(); ++i) {
    // The median of three, or a tick in either note would make every partial jump.
    const double before = missAt(i - 1);
    const double after = missAt(i + 1);
    const double miss = std::clamp(missAt(i), std::min(before, after), std::max(before, after));
    nepers[i] =
        reach.at(i * Trace::kStep) == 0 ? 0 : std::clamp(miss, -kMostMakeUpOfMorph, kMostMakeUpOfMorph);
    heard = heard || std::abs(nepers[i]) > kUnheardMakeUp;
  }
  return heard ? std::optional(std::move(nepers)) : std::nullopt;
}

Note withLayersRaised(Note note, const Trace& nepers, const Amount& reach) {
  return withEachSide(std::move(note), [&](Note channel, Side) {
    std::vector<Curve*> levels;
    forEachPart(channel, [&](auto& part, Index) { levels.push_back(&part.level); });
    forEachInParallel(std::ssize(levels), [&](Index i) {
      // A curve with few points could not follow the gain.
      *levels[i] = withValues(Curve(pointsWithTimes(*levels[i], reach.times()), levels[i]->shape()),
                              [&](const Point& point) {
                                return reach.least() == 0 && reach.at(point.time) == 0
                                           ? point.value
                                           : limitedLevel(point.value * std::exp(nepers.at(point.time)));
                              });
    });
    return channel;
  });
}

Trace heardPowersOf(const Note& note, const Trace& layerPowers) {
  Trace powers = layerPowers;
  for (Index i = 0; i < powers.size(); ++i) {
    powers[i] *= square(note.meanGainAt(i * Trace::kStep));
  }
  return slowly(powers, kMomentOfLoudness);
}

std::optional<Trace> liftOf(const Trace& heard, const Trace& lower, const Amount& reach) {
  double floor = 1e-200;
  for (Index i = 0; i < heard.size(); ++i) {
    floor = std::max(floor, kFaintestLifted * heard[i]);
  }
  Trace dips = heard;
  double deepest = 0;
  for (Index i = 0; i < heard.size(); ++i) {
    const double dip = std::log((std::max(0.0, lower[i]) + floor) / (std::max(0.0, heard[i]) + floor)) / 2;
    dips[i] = std::clamp(dip - kUnheardDip / 2, 0.0, kMostLift);
    deepest = std::max(deepest, reach.at(i * Trace::kStep) > 0 ? dip : 0);
  }
  if (deepest < kUnheardDip) {
    return std::nullopt;
  }
  Trace lift = slowly(dips, kMomentOfLoudness);
  for (Index i = 0; i < lift.size(); ++i) {
    lift[i] = reach.at(i * Trace::kStep) > 0 && lift[i] > kUnheardMakeUp ? lift[i] : 0;
  }
  return lift;
}

}  // namespace wavematch
