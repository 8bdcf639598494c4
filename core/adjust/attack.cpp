#include "core/adjust/attack.h"

#include <limits>
#include <numeric>

#include "core/adjust/loudness.h"
#include "core/adjust/timing.h"
#include "core/adjust/warp.h"
#include "core/adjust/wave_levels.h"
#include "core/model/edits/knock.h"
#include "core/model/edits/levelling.h"
#include "core/model/edits/retiming.h"
#include "core/model/level_curves.h"
#include "core/model/outline.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr double kTimeToMakeUp = 2;  // For a longer or shorter attack, against what it has gained or lost.
constexpr Seconds kQuickestRise = 2e-4;
constexpr double kShareOfRise = 0.8;  // Of a straight ramp, from 10% to 90%.

// A blow cannot be slowed down. Under a longer attack its first moment keeps its own pace, the timbre just
// after it is held, and the level rises along a straight line.
constexpr Seconds kLongestBlow = 0.04;
constexpr Seconds kOwnPaceAfterBlow = 0.025;
constexpr Seconds kHeldAfterBlow = 0.06;
constexpr double kFallBeforeHold = 0.1;  // Of the time for 30 dB.
constexpr Seconds kRattleOfBlow = 0.5;
constexpr Index kPointsOfRamp = 24;
constexpr double kLeastLevelUnderRamp = 0.3;  // Of the carrier at the ramp's end.

// A held note's vibrato and breath must keep their pace. Beyond this change of its attack, only its level
// changes.
constexpr Seconds kMostWarpOfHeld = 0.12;
// After the attack. With a hold shorter than its attack, a note is a swell.
constexpr Seconds kShortestHold = 0.4;

constexpr double kLeastFactorOfGain = 0.4;  // A shorter attack needs more than a gain.
constexpr double kMostRiseOfPeak = 1.3;
constexpr double kMostBoostOfRise = 2;  // Of what a straight rise would need.

constexpr int kAttackRounds = 4;
constexpr double kSlackOfAttack = 0.04;
constexpr double kLargestStepOfAim = 0.4;  // In nepers, as the slack is.

/// How the rise of a blow or of a held note is changed.
enum class RiseMethod : std::uint8_t { Gain, HurryAndGain };

/// `corners` end with the attack. If there is room, the note then catches up with itself.
Note warpedAttack(const Note& note, const Timing& timing, const Region& region, std::vector<Point> corners) {
  const Seconds gained = corners.back().value - corners.back().time;
  const Seconds end = std::max(corners.back().time, corners.back().value);
  const Seconds latest = std::min(region.times().end, timing.held ? timing.decay.start : timing.decay.end);
  const Seconds madeUp = std::min(end + kTimeToMakeUp * std::abs(gained), latest);
  // What follows the attack must not be hurried to more than twice its pace.
  if (madeUp - end < std::max(gained, kShortestAttack)) {
    return withLengthAtLeast(withAllWarped(note, Warp(std::move(corners))), note.duration() + gained);
  }
  corners.push_back({madeUp, madeUp});
  return withLayersWarped(note, Warp(std::move(corners)));
}

/// The note's level rises along a straight line over `ramp`, to the highest that it has from there on. What
/// comes before is as much fainter as the ramp is slower.
Note withRamp(const Note& note, TimeRange ramp, double factor) {
  const std::vector<Seconds> after = probesOver({ramp.end, std::min(note.duration(), ramp.end + 1)}, 200);
  const double crest =
      std::max(std::ranges::max(levelsOf(note, after)), levelsOf(note, std::array{ramp.end}).front());
  std::vector<Seconds> times = probesOver(ramp, kPointsOfRamp);
  times.push_back(ramp.end);
  Note plain = note;
  plain.amplitude = Curve::constant(1);
  plain.lowerAmplitude.reset();
  const std::vector<double> carrier = levelsOf(plain, times);
  const auto ramped = [&](const Curve& curve) {
    std::vector<Point> points = pointsWithTimes(curve, std::array{ramp.start, ramp.end + kOwnPaceAfterBlow});
    std::erase_if(points, [&](const Point& point) {
      return point.time > ramp.start + 2e-5 && point.time < ramp.end + kOwnPaceAfterBlow / 2;
    });
    for (Point& point : points) {
      point.value /= point.time < ramp.end ? factor : 1;
    }
    const double share = curve.valueAt(ramp.end) / (note.meanGainAt(ramp.end) + 1e-100);
    for (std::size_t i = 0; i < times.size(); ++i) {
      const double level = crest * (times[i] - ramp.start) / ramp.length();
      const double gain =
          share * level / (std::max(carrier[i], kLeastLevelUnderRamp * carrier.back()) + 1e-100);
      points.insert(std::ranges::lower_bound(points, times[i], {}, &Point::time),
                    {times[i], limitedLevel(gain)});
    }
    return Curve(std::move(points), curve.shape());
  };
  Note result = note;
  changeAmplitude(result, ramped);
  return result;
}

/// The highest level so far, through the attack, against that at its end.
Curve ownRiseOf(const Note& note, TimeRange attack) {
  constexpr Index kProbesOfRise = 96;
  const std::vector<Seconds> times = probesOver(attack, kProbesOfRise);
  std::vector<double> levels = waveLevelsOf(note, times);
  std::inclusive_scan(levels.begin(), levels.end(), levels.begin(),
                      [](double a, double b) { return std::max(a, b); });
  std::vector<Point> points(times.size());
  std::ranges::transform(times, levels, points.begin(), [&](Seconds time, double level) {
    return Point{time, level / (levels.back() + 1e-100)};
  });
  return Curve(std::move(points));
}

/// Over the `rise`, the held note keeps to the level that it has from there on. Else its own swells and dips
/// would bend a long rise, and move its crest.
Note withHoldEvened(const Note& note, TimeRange rise) {
  const TimeRange rest{rise.end, outlineWithoutLoop(note).releaseStart};
  if (rest.empty()) {
    return note;
  }
  // A note that sags later must still rise to its crest.
  const double soon = meanLevelOver(note, overlapOf(rest, {rise.end, rise.end + kShortestHold}));
  return withMeanLevel(withoutSwells(note, rise), rise, std::max(soon, meanLevelOver(note, rest)));
}

/// The note, with a gain that turns its own rise into a straight one over `ramp`. No layer moves.
Note withRiseReplaced(Note note, const Timing& timing, TimeRange ramp, double factor) {
  if (timing.held && ramp.end > timing.attack.end + kMostWarpOfHeld) {
    if (const Seconds lacking = ramp.end + std::max(kShortestHold, ramp.length()) - timing.decay.start;
        lacking > 0) {
      note = withDuration(note, std::min(kLongestSound, note.duration() + lacking));
    }
    note = withHoldEvened(note, {timing.attack.end, ramp.end});
  }
  std::vector<Seconds> times = probesOver(timing.attack, kPointsOfRamp / 2);
  std::ranges::copy(probesOver(ramp, kPointsOfRamp / 2), std::back_inserter(times));
  times.insert(times.end(), {timing.attack.end, ramp.end});
  std::ranges::sort(times);
  const Curve own = ownRiseOf(note, timing.attack);
  // The start of a note is mostly noise. At the level of the tone, its peaks would be far higher.
  const std::vector<double> peaks = peakBoundsOf(note, times);
  const double highest = kMostRiseOfPeak * std::ranges::max(peaks);
  std::vector<Point> gains{{ramp.start, std::min(1.0, 1 / factor)}};
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double wanted = std::min(1.0, (times[i] - ramp.start) / ramp.length());
    const double most =
        std::min(kMostBoostOfRise / factor,
                 highest / (std::max(peaks[i], peaks[std::min(i + 1, times.size() - 1)]) + 1e-100));
    if (times[i] > gains.back().time + kQuickestRise / 4) {
      gains.push_back({times[i], std::min(wanted / (own.valueAt(times[i]) + 1e-100), std::max(1.0, most))});
    }
  }
  gains.back().value = 1;
  // A note that sounds from its first sample would begin with a tick, before the ramp turns it down.
  if (gains.size() > 1) {
    gains.front().value = std::min(gains.front().value, gains[1].value);
  }
  const Curve gain(std::move(gains));
  const auto shaped = [&](const Curve& curve) {
    return withValues(withPointsAt(curve, pointTimesOf(gain)), [&](const Point& point) {
      return limitedLevel(point.value * gain.valueAt(point.time));
    });
  };
  changeAmplitude(note, shaped);
  return note;
}

/// A gain alone would only turn up the noise with which the note begins, so its layers are hurried first.
Note withRiseShortened(const Note& note, const Timing& timing, double factor, const Region& region) {
  const Seconds start = timing.attack.start;
  const Seconds length = std::min(timing.attack.length(), kMostWarpOfHeld);
  const Note hurried =
      warpedAttack(note, timing, region, {{start, start}, {start + length, start + factor * length}});
  const Timing reached = exactTimingOf(hurried);
  const Seconds rise = factor * std::max(kQuickestRise, timing.attackTime);
  return reached.attackTime <= rise
             ? hurried
             : withRiseReplaced(hurried, reached,
                                {reached.attack.start, reached.attack.start + rise / kShareOfRise},
                                rise / reached.attackTime);
}

Note withAttackScaled(const Note& note, const Timing& timing, double factor, RiseMethod method,
                      const Region& region) {
  const TimeRange attack = overlapOf(timing.attack, region.times());
  const TimeRange ramp{attack.start,
                       attack.start + factor * std::max(kQuickestRise, timing.attackTime) / kShareOfRise};
  const Seconds gained = ramp.end - attack.end;
  const bool whole = attack == timing.attack;
  const bool large = whole && timing.held && std::abs(factor - 1) * attack.length() > kMostWarpOfHeld;
  const bool lasts = timing.held && (ramp.end < timing.decay.start || outlineOf(note).loop);
  const bool blow = whole && PartLayout(note).size() > 0 && (timing.attackTime < kLongestBlow || !lasts);
  if ((large && lasts) || (blow && gained < kShortestAttack)) {
    return method == RiseMethod::HurryAndGain ? withRiseShortened(note, timing, factor, region)
                                              : withRiseReplaced(note, timing, ramp, factor);
  }
  if (!blow) {
    return warpedAttack(
        note, timing, region,
        {{attack.start, attack.start}, {attack.end, attack.start + factor * attack.length()}});
  }
  // A note that dies at once would have nothing left to swell.
  const Seconds hold = std::min(
      {kHeldAfterBlow, gained / 2, timing.decayTime > 0 ? kFallBeforeHold * timing.decayTime : gained});
  const Seconds ownPace = attack.end + hold * kOwnPaceAfterBlow / kHeldAfterBlow;
  const Seconds held = attack.end + hold;
  // Else the blow's rattle in the partials would return at the crest, as a second knock.
  const Note calm = withPartialsCalmed(note, {attack.start, held + std::min(kRattleOfBlow, 4 * gained)},
                                       std::min(hold, gained / 4));
  return withRamp(
      withKnockOf(note, warpedAttack(calm, timing, region, {{ownPace, ownPace}, {held, ramp.end}})), ramp,
      factor);
}

/// A struck or brief note that swells would pass for a bowed one, and be looped.
bool passesForHeld(const Note& trial, const Note& note, const Timing& timing, Seconds rise) {
  if (!timing.held || (!timing.isSustained() && rise > kShortestSustain)) {
    return true;
  }
  // A staccato note is bowed or blown, but it too dies away on a key.
  return !outlineOf(note).loop &&
         (rise > std::max(kShortestSustain, timing.attackTime) || outlineOf(trial).loop);
}

struct RiseTrial {
  Note note;
  Timing timing;
  double miss = 0;  ///< How far its rise is from the one that is wanted, in nepers.
};

/// Beats and a later crest move the 90% mark, so the result is measured, and aimed again.
RiseTrial aimedAtRise(const Note& note, const Timing& timing, Seconds rise, RiseMethod method, int rounds,
                      const Region& region) {
  constexpr double kNone = std::numeric_limits<double>::infinity();
  double factor = rise / std::max(kQuickestRise, timing.attackTime);
  double tooQuick = 0;
  double tooSlow = kNone;
  RiseTrial best{note, timing, kNone};
  for (int round = 0; round < rounds && best.miss > kSlackOfAttack; ++round) {
    Note trial = withAttackScaled(note, timing, factor, method, region);
    Timing reached = exactTimingOf(trial);
    if (reached.held && passesForHeld(trial, note, timing, rise)) {
      trial.sustain.held = false;
      reached = exactTimingOf(trial);
    }
    const double miss = std::log(std::max(kQuickestRise, reached.attackTime) / rise);
    if (std::abs(miss) < best.miss) {
      best = {std::move(trial), reached, std::abs(miss)};
    }
    (miss > 0 ? tooSlow : tooQuick) = factor;
    // Once it has missed on both sides, full steps would only swing to and fro.
    factor = tooQuick > 0 && tooSlow < kNone
                 ? std::sqrt(tooQuick * tooSlow)
                 : factor * std::exp(std::clamp(-miss, -kLargestStepOfAim, kLargestStepOfAim));
  }
  return best;
}

RiseTrial nearestToRise(const Note& note, const Timing& timing, Seconds rise, const Region& region) {
  const TimeRange attack = overlapOf(timing.attack, region.times());
  if (attack.length() < kShortestAttack / 2 || isMuted(note)) {
    return {note, timing};
  }
  const bool whole = attack == timing.attack;
  const auto aimedBy = [&](RiseMethod method) {
    return aimedAtRise(note, timing, rise, method, whole ? kAttackRounds : 1, region);
  };
  if (rise < kLeastFactorOfGain * timing.attackTime) {
    return aimedBy(RiseMethod::HurryAndGain);
  }
  RiseTrial best = aimedBy(RiseMethod::Gain);
  // The gain is limited, and so cannot lift a rise that begins faintly.
  if (whole && rise < timing.attackTime && best.miss > 2 * kSlackOfAttack) {
    best = std::ranges::min(best, aimedBy(RiseMethod::HurryAndGain), {}, &RiseTrial::miss);
  }
  return best;
}

Note withRiseOf(const Note& note, const Timing& timing, Seconds rise, const Region& region) {
  const RiseTrial first = nearestToRise(note, timing, rise, region);
  // Once the first rise is quick, a swell that follows it counts as the attack.
  const bool swellIsLeft = region.isWhole() && rise < timing.attackTime &&
                           first.timing.attackTime > std::max(2 * rise, rise + kLongestBlow);
  return swellIsLeft ? nearestToRise(first.note, first.timing, rise, region).note : first.note;
}

}  // namespace

Note withAttack(const Note& note, double factor, const Region& region) {
  const Timing timing = exactTimingOf(note);
  return withRiseOf(note, timing, factor * std::max(kQuickestRise, timing.attackTime), region);
}

Note withAttackTime(const Note& note, Seconds rise, const Region& region) {
  return withRiseOf(note, exactTimingOf(note), rise, region);
}

}  // namespace wavematch
