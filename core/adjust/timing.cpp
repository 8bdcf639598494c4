#include "core/adjust/timing.h"

#include <array>

#include "core/adjust/tone.h"
#include "core/dsp/statistics.h"
#include "core/model/edits/cycle_retiming.h"
#include "core/model/level_curves.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfTiming = 1000;
constexpr double kFootOfAttack = 0.1;
constexpr double kTopOfAttack = 0.9;
constexpr double kOnsetLevel = 0.01;
constexpr double kLoudLevel = 0.1;      // Of the peak. A held note's usual level is the median above it.
constexpr double kLatestAttack = 0.35;  // Of the note. A peak that comes later is a swell.
constexpr double kMarginOfAttack = 1.1;
constexpr Seconds kShortestAttack = 0.004;
constexpr Seconds kLongestWayToCrest = 0.03;  // From 90% of it.
constexpr double kTimeToMakeUp = 2;  // For a longer or shorter attack, against what it has gained or lost.
constexpr Decibels kMeasuredFall = 30;
constexpr Decibels kLeastFall = 3;
constexpr Decibels kUnheardTail = -70;
constexpr Seconds kQuickEnding = 0.03;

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

/// A change of time that runs straight from each corner to the next, and at the usual pace beyond them.
class Warp {
 public:
  /// Each point is an old time and its new one.
  explicit Warp(std::vector<Point> corners) : curve_(std::move(corners)) {
    std::ranges::transform(curve_.points(), std::back_inserter(corners_), &Point::time);
  }

  Seconds operator()(Seconds time) const { return curve_.valueAt(time, 1); }

  /// `valueOf(point, newTime)` gives each point's new value.
  template <typename ValueOf>
  Curve moved(const Curve& curve, double outerSlope, ValueOf valueOf) const {
    const Curve pinned = withPointsAt(curve, corners_, outerSlope);
    std::vector<Point> points;
    for (const Point& point : pinned.points()) {
      const Seconds time = (*this)(point.time);
      const double value = valueOf(point, time);
      if (time <= 2 * kLongestSound &&
          (points.empty() ||
           (time > points.back().time && (outerSlope == 0 || value > points.back().value)))) {
        points.push_back({time, value, point.locked});
      }
    }
    return Curve(std::move(points), pinned.shape());
  }

  Curve movedLevel(const Curve& level) const {
    return level.size() == 1 ? level
                             : moved(level, 0, [](const Point& point, Seconds) { return point.value; });
  }

  CyclePoints movedCyclePoints(const CyclePoints& points) const {
    std::vector<Point> places;
    for (const CyclePoint& point : points.points()) {
      places.push_back({std::min((*this)(point.time), 2 * kLongestSound), point.time});
    }
    return cyclePointsRetimed(points, places);
  }

  /// The partial keeps its tuning. Its slips of phase move with its dips in level, and keep their size.
  template <typename Partial>
  void movePhases(std::vector<Partial>& partials, const Note& note) const {
    for (Partial& partial : partials) {
      if (partial.phase.size() > 1) {
        const Hertz detuning =
            typicalDetuningOf(partial.level, partial.phase, note, {corners_.front(), corners_.back()});
        partial.phase = moved(partial.phase, 0, [detuning](const Point& point, Seconds time) {
          return point.value + kTwoPi * detuning * (time - point.time);
        });
      }
    }
  }

 private:
  Curve curve_;
  std::vector<Seconds> corners_;
};

/// All but the frequency curve.
Note withLayersWarped(const Note& note, const Warp& warp) {
  return withEachSide(note, [&](Note channel, Side) {
    if (TimeRange& loop = channel.sustain.loop; !loop.empty()) {
      loop = {std::min(warp(loop.start), kLongestSound), std::min(warp(loop.end), kLongestSound)};
    }
    channel.cyclePoints = warp.movedCyclePoints(channel.cyclePoints);
    warp.movePhases(channel.overtones, note);
    warp.movePhases(channel.resonances, note);
    changeLevels(channel, [&](const Curve& level) { return warp.movedLevel(level); });
    return channel;
  });
}

/// `stretch` takes `factor` times as long, at the pitches that it had, and all after it moves.
Note withStretchScaled(const Note& note, TimeRange stretch, double factor) {
  const Warp warp({{stretch.start, stretch.start}, {stretch.end, stretch.start + factor * stretch.length()}});
  Note result = withLayersWarped(note, warp);
  if (!note.frequency.empty()) {
    const TimeRange cycles{note.cyclesAt(stretch.start), note.cyclesAt(stretch.end)};
    result.frequency = warp.moved(note.frequency, note.cycle.frequency, [&](const Point& point, Seconds) {
      return point.value + (factor - 1) * (std::clamp(point.value, cycles.start, cycles.end) - cycles.start);
    });
  }
  return result;
}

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

Note withLengthAtLeast(Note note, Seconds duration) {
  note.frames =
      std::max<Frames>(note.frames, std::llround(std::min(duration, kLongestSound) * note.sampleRate));
  return note;
}

TimeRange overlapOf(TimeRange a, TimeRange b) {
  return {std::max(a.start, b.start), std::min(a.end, b.end)};
}

}  // namespace

Timing timingOf(const Note& note) {
  const Outline outline = outlineWithoutLoop(note);
  const LevelProbes whole(note, {0, note.duration()});
  const Seconds step = note.duration() / kProbesOfTiming;
  const double peak = std::ranges::max(whole.levels);
  Timing timing{.held = outline.releaseStart < note.duration()};
  const bool swells = whole.firstReaching(kTopOfAttack * peak) >
                      outline.audible.start + kLatestAttack * outline.audible.length();
  const double top = timing.held && swells ? whole.medianAbove(kLoudLevel * peak) : peak;

  const LevelProbes rise(note, {std::max(0.0, whole.firstReaching(kOnsetLevel * top) - 2 * step),
                                whole.firstReaching(kTopOfAttack * top) + 2 * step});
  // The closer look may find a crest that the first has stepped over.
  const double crest = timing.held ? top : std::max(top, std::ranges::max(rise.levels));
  const Seconds onset =
      std::max(0.0, rise.firstReaching(kOnsetLevel * crest) - (rise.times[1] - rise.times[0]));
  const Seconds loud = rise.firstReaching(kTopOfAttack * crest);
  const LevelProbes after(note, {loud, loud + std::min(loud - onset + kShortestAttack, kLongestWayToCrest)});
  const Seconds end = std::max({onset + kShortestAttack, onset + kMarginOfAttack * (loud - onset),
                                after.firstReaching(std::ranges::max(after.levels))});
  timing.attack = {onset, std::min(note.duration(), end)};
  timing.attackTime = loud - rise.firstReaching(kFootOfAttack * crest);

  const Seconds unheard = whole.lastReaching(gainOfDecibels(kUnheardTail) * peak) + 2 * step;
  timing.decay = {std::max(timing.attack.end, timing.held ? outline.releaseStart : 0),
                  std::min(unheard, note.duration())};
  timing.decayTime = timing.decay.empty() ? 0 : decayTimeOf(note, timing.decay);
  return timing;
}

Note withAttack(const Note& note, double factor, const Region& region) {
  const Timing timing = timingOf(note);
  const TimeRange attack = overlapOf(timing.attack, region.times());
  if (attack.length() < kShortestAttack / 2) {
    return note;
  }
  const Seconds end = attack.start + factor * attack.length();
  const Seconds gained = end - attack.end;
  const Seconds latest = std::min(region.times().end, timing.held ? timing.decay.start : timing.decay.end);
  const Seconds madeUp = std::min(std::max(end, attack.end) + kTimeToMakeUp * std::abs(gained), latest);
  // What follows the attack must not be hurried to more than twice its pace.
  if (madeUp - std::max(end, attack.end) < std::max(gained, kShortestAttack)) {
    return withLengthAtLeast(withStretchScaled(note, attack, factor), note.duration() + gained);
  }
  return withLayersWarped(note, Warp({{attack.start, attack.start}, {attack.end, end}, {madeUp, madeUp}}));
}

Note withDecay(const Note& note, double factor, const Region& region) {
  const Timing timing = timingOf(note);
  const TimeRange decay = overlapOf(timing.decay, region.times());
  if (decay.length() < kShortestAttack) {
    return note;
  }
  const Seconds gained = (factor - 1) * decay.length();
  Note result = withStretchScaled(note, decay, factor);
  if (gained < 0) {
    // A note that was cut off while it rang would otherwise stand at that level.
    const Seconds decayTime = std::max(kQuickEnding, factor * timing.decayTime);
    result.amplitude = withEnding(result.amplitude, note.duration() + gained, decayTime);
    if (result.lowerAmplitude) {
      result.lowerAmplitude = withEnding(*result.lowerAmplitude, note.duration() + gained, decayTime);
    }
  }
  return withLengthAtLeast(std::move(result), timing.decay.end + gained);
}

}  // namespace wavematch
