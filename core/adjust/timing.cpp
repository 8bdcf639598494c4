#include "core/adjust/timing.h"

#include "core/adjust/wave_levels.h"
#include "core/dsp/statistics.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfTiming = 1000;
constexpr double kFootOfAttack = 0.1;
constexpr double kTopOfAttack = 0.9;
constexpr double kOnsetLevel = 0.01;
constexpr double kLoudLevel = 0.1;      // Of the peak. A held note's usual level is the median above it.
constexpr double kLatestAttack = 0.35;  // Of the note. A peak that comes later is a swell.
// So is one that takes this many times as long as the usual level does, and is no accent at the start. That
// holds at any length.
constexpr double kSlowestWayToPeak = 2;
constexpr Seconds kLatestAccent = 0.3;
constexpr double kLeadOfFoot = 0.2;  // Of the rise from 10% to 90%.
constexpr double kMarginOfAttack = 1.11;
constexpr Seconds kLongestWayToCrest = 0.03;  // From 90% of it.
constexpr Seconds kLongestQuickAttack = 0.04;
constexpr Seconds kRoundQuickAttack = 0.04;  // To each side.
constexpr Seconds kStepOfQuickAttack = 0.00025;
constexpr Decibels kLeastFall = 3;
constexpr Decibels kUnheardTail = -70;

/// A note's level at even steps.
struct LevelProbes {
  LevelProbes(const Note& note, TimeRange range)
      : times(probesOver(range, kProbesOfTiming)), levels(levelsOf(note, times)) {}

  Seconds firstReaching(double level) const {
    const Index index =
        std::ranges::find_if(levels, [level](double here) { return here >= level; }) - levels.begin();
    return times[std::min(index, kProbesOfTiming - 1)];
  }

  Seconds lastReaching(double level) const {
    Index index = kProbesOfTiming - 1;
    while (index > 0 && levels[index] < level) {
      --index;
    }
    return times[index];
  }

  double medianAbove(double level) const {
    std::vector<double> loud;
    std::ranges::copy_if(levels, std::back_inserter(loud), [level](double here) { return here >= level; });
    return median(std::move(loud));
  }

  std::vector<Seconds> times;
  std::vector<double> levels;
};

/// The level to which a held note's attack leads: its peak, or its usual level if the peak is a swell.
double topOfHeldAttack(const LevelProbes& whole, TimeRange audible) {
  const double peak = std::ranges::max(whole.levels);
  const double usual = whole.medianAbove(kLoudLevel * peak);
  const auto timeTo = [&](double level) { return whole.firstReaching(kTopOfAttack * level) - audible.start; };
  const Seconds latest =
      std::min(kLatestAttack * audible.length(), std::max(kLatestAccent, kSlowestWayToPeak * timeTo(usual)));
  return timeTo(peak) > latest ? usual : peak;
}

Seconds decayTimeOf(const Note& note, TimeRange decay) {
  const LevelProbes probes(note, decay);
  const double top = std::ranges::max(probes.levels);
  const Decibels fall = std::min(kMeasuredFall, decibelsOfGain(top) - decibelsOfGain(probes.levels.back()));
  if (decay.empty() || fall < kLeastFall) {
    return 0;
  }
  const Seconds start = probes.lastReaching(kTopOfAttack * top);
  return (probes.lastReaching(top * gainOfDecibels(-fall)) - start) * kMeasuredFall / fall;
}

}  // namespace

Timing timingOf(const Note& note) {
  const Outline outline = outlineWithoutLoop(note);
  const LevelProbes whole(note, {0, note.duration()});
  const Seconds step = note.duration() / kProbesOfTiming;
  const double peak = std::ranges::max(whole.levels);
  Timing timing{.held = outline.releaseStart < note.duration()};
  const double top = timing.held ? topOfHeldAttack(whole, outline.audible) : peak;

  const LevelProbes rise(note, {std::max(0.0, whole.firstReaching(kOnsetLevel * top) - 2 * step),
                                whole.firstReaching(kTopOfAttack * top) + 2 * step});
  // The closer look may find a crest that the first has stepped over.
  const double crest = timing.held ? top : std::max(top, std::ranges::max(rise.levels));
  const Seconds onset =
      std::max(0.0, rise.firstReaching(kOnsetLevel * crest) - (rise.times[1] - rise.times[0]));
  const Seconds loud = rise.firstReaching(kTopOfAttack * crest);
  const LevelProbes after(note, {loud, loud + std::min(loud - onset + kShortestAttack, kLongestWayToCrest)});
  const Seconds foot = rise.firstReaching(kFootOfAttack * crest);
  const Seconds end = std::max({foot + kShortestAttack, foot + kMarginOfAttack * (loud - foot),
                                after.firstReaching(std::ranges::max(after.levels))});
  timing.attackTime = loud - foot;
  // What comes much earlier is a breath, a scrape or silence.
  timing.attack = {std::max(onset, foot - kLeadOfFoot * timing.attackTime), std::min(note.duration(), end)};

  const Seconds unheard = whole.lastReaching(gainOfDecibels(kUnheardTail) * peak) + 2 * step;
  timing.decay = {std::max(timing.attack.end, timing.held ? outline.releaseStart : 0),
                  std::min(unheard, note.duration())};
  timing.decayTime = timing.decay.empty() ? 0 : decayTimeOf(note, timing.decay);
  return timing;
}

Timing exactTimingOf(const Note& note) {
  Timing timing = timingOf(note);
  if (timing.attackTime > kLongestQuickAttack || timing.attack.empty() ||
      (note.resonances.empty() && note.noise.bands.empty())) {
    return timing;
  }
  const TimeRange range{std::max(0.0, timing.attack.start - kRoundQuickAttack / 4),
                        std::min(note.duration(), timing.attack.end + kRoundQuickAttack)};
  const std::vector<Seconds> times = probesOver(
      range, 1 + nearestWhole(std::min(range.length(), 4 * kRoundQuickAttack) / kStepOfQuickAttack));
  const std::vector<double> levels = waveLevelsOf(note, times);
  const auto firstAt = [&, crest = std::ranges::max(levels)](double share) {
    return times[std::ranges::find_if(levels, [&](double level) { return level >= share * crest; }) -
                 levels.begin()];
  };
  const Seconds foot = firstAt(kFootOfAttack);
  const Seconds loud = firstAt(kTopOfAttack);
  timing.attackTime = loud - foot;
  timing.attack = {
      std::max(0.0, foot - kLeadOfFoot * timing.attackTime - kStepOfQuickAttack),
      std::min(note.duration(), foot + std::max(kShortestAttack, kMarginOfAttack * timing.attackTime))};
  return timing;
}

}  // namespace wavematch
