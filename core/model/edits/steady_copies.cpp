#include "core/model/edits/steady_copies.h"

#include <numeric>

#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/splicing.h"
#include "core/model/level_curves.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfHalf = 24;
constexpr Index kProbesOfBalance = 128;
constexpr double kMostLevellingRise = 0.7;  // Nepers.
constexpr double kFaintestHalf = 1e-4;      // Of the power of both.
constexpr Seconds kSwellSpan = 0.5;         // To each side. What is slower is a swell, and is levelled.
constexpr Seconds kStepOfSwell = 0.02;
constexpr Seconds kGuard = 0.01;  // A point this far outside the copies keeps a smooth curve's slope.

/// The level without its steady rise or fall over the walk.
Curve withoutTilt(const Curve& level, const SteadyWalk& walk) {
  const TimeRange range = walk.range();
  const std::vector<double> probes = level.sampled(probesOver(range, 2 * kProbesOfHalf));
  const auto half = probes.begin() + kProbesOfHalf;
  const double early = std::inner_product(probes.begin(), half, probes.begin(), 0.0);
  const double late = std::inner_product(half, probes.end(), half, 0.0);
  if (early == late) {
    return level;
  }
  const double least = kFaintestHalf * (early + late);
  const double nepersInSecond = std::log((late + least) / (early + least)) / range.length();
  std::vector<Point> gains;
  for (const Seconds time : {range.start, walk.entry(), range.end}) {
    gains.push_back({time, std::min(kMostLevellingRise, nepersInSecond * (walk.entry() - time))});
  }
  return withCourseOfGain(level, Curve(std::move(gains)));
}

/// In nepers, by a straight line through the levels around `time` (Cleveland 1979).
double swellAt(const Note& note, TimeRange range, Seconds time) {
  const TimeRange around{std::max(range.start, time - kSwellSpan), std::min(range.end, time + kSwellSpan)};
  const std::vector<Seconds> times = probesOver(around, 2 + std::lrint(around.length() / kStepOfSwell));
  const std::vector<double> levels = levelsOf(note, times);
  std::array<double, 3> moments{};
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Seconds away = times[i] - time;
    const double weight = square(std::cos(kPi / 2 * away / kSwellSpan));
    const double nepers = std::log(std::max(levels[i], 1e-9));
    moments = {moments[0] + weight, moments[1] + weight * away, moments[2] + weight * square(away)};
    sums = {sums[0] + weight * nepers, sums[1] + weight * nepers * away};
  }
  return (moments[2] * sums[0] - moments[1] * sums[1]) / (moments[0] * moments[2] - square(moments[1]));
}

Note levelled(const Note& note, const SteadyWalk& walk) {
  Note level = withEachSide(note, [&](Note channel, Side) {
    changeLevels(channel, [&](const Curve& curve) { return withoutTilt(curve, walk); });
    return channel;
  });
  const double wanted = swellAt(level, walk.range(), walk.entry());
  std::vector<Point> gains;
  for (const Seconds turn : walk.turns()) {
    gains.push_back({turn, std::min(kMostLevellingRise, wanted - swellAt(level, walk.range(), turn))});
  }
  changeAmplitude(level, [course = Curve(std::move(gains))](const Curve& curve) {
    return withCourseOfGain(curve, course);
  });
  return level;
}

/// The gain, in nepers, that gives `walked` the mean power of `own`. Both are at even steps over the walk.
double nepersToBalance(std::span<const double> own, std::span<const double> walked) {
  double wanted = 0;
  double present = 0;
  for (std::size_t i = 0; i < own.size(); ++i) {
    const double place = (i + 0.5) / own.size();
    wanted += square(own[i]);
    // A walk passes the middle most often.
    present += 6 * place * (1 - place) * square(walked[i]);
  }
  return wanted > 0 && present > 0
             ? std::clamp(std::log(wanted / present) / 2, -kMostLevellingRise, kMostLevellingRise)
             : 0;
}

class CopyMaker {
 public:
  CopyMaker(const Note& note, const Note& levelled, const SteadyWalk& walk, double balance)
      : walk_(&walk),
        duration_(note.duration()),
        balance_(balance),
        probes_(probesOver(walk.range(), kProbesOfBalance)),
        nepersOfWhole_(nepersToBalance(levelsOf(note, probes_), levelsOf(levelled, probes_))) {
    for (const Seconds time : probes_) {
      ownGains_.push_back(note.meanGainAt(time));
      walkedGains_.push_back(std::exp(nepersOfWhole_) * levelled.meanGainAt(time));
    }
  }

  Curve amplitude(const Curve& own, const Curve& levelled) const {
    return level(own, levelled, nepersOfWhole_);
  }

  Curve partLevel(const Curve& own, const Curve& levelled) const {
    const auto sounding = [this](const Curve& level, const std::vector<double>& gains) {
      std::vector<double> levels = level.sampled(probes_);
      std::ranges::transform(levels, gains, levels.begin(), std::multiplies());
      return levels;
    };
    return levelled.size() == 1
               ? own
               : level(own, levelled,
                       nepersToBalance(sounding(own, ownGains_), sounding(levelled, walkedGains_)));
  }

  /// Backwards, the pitch at each moment is kept.
  Curve cycles(const Curve& own, Hertz pitch) const {
    const TimeRange range = walk_->range();
    const Cycles lead = own.valueAt(walk_->copies().start, pitch) - own.valueAt(range.start, pitch);
    const Cycles farthest = own.valueAt(range.end, pitch);
    return own.size() <= 1
               ? own
               : joined(
                     own, timesWithin(own, range),
                     [&](Seconds time) { return lead + own.valueAt(time, pitch); },
                     [&](Seconds time) { return lead + 2 * farthest - own.valueAt(time, pitch); }, pitch);
  }

  /// Backwards, the phase is mirrored in the straight lines from turn to turn. That keeps its quick changes
  /// of frequency, such as a vibrato, and brings it back to its own value at each turn.
  Curve phase(const Curve& own) const {
    if (own.size() <= 1) {
      return own;
    }
    const TimeRange range = walk_->range();
    const double drift = (own.valueAt(range.end) - own.valueAt(range.start)) / range.length();
    const Curve chords = chordsOf(own);
    std::vector<Seconds> times = timesWithin(own, range);
    std::ranges::copy(pointTimesOf(chords), std::back_inserter(times));
    std::ranges::sort(times);
    return joined(
        own, times,
        [&](Seconds time) { return own.valueAt(time) + drift * (walk_->inForwardCopy(time) - time); },
        [&](Seconds time) {
          return 2 * chords.valueAt(time) - own.valueAt(time) + drift * (walk_->inBackwardCopy(time) - time);
        });
  }

  CyclePoints cyclePoints(const CyclePoints& own) const {
    if (own.size() <= 1) {
      return own;
    }
    std::vector<CyclePoint> points = own.copyOfPoints();
    std::erase_if(points, [this](const CyclePoint& point) { return point.time >= duration_; });
    points.push_back({duration_, cycleAt(own, duration_)});
    const TimeRange range = walk_->range();
    const Harmonics first = cycleAt(own, range.start);
    const Harmonics last = cycleAt(own, range.end);
    for (const Seconds time : {walk_->copies().start, walk_->copies().end}) {
      Harmonics wave = cycleAt(own, walk_->entry());
      for (std::size_t k = 0; k < wave.size(); ++k) {
        wave[k].phase += (last[k].phase - first[k].phase) * (time - walk_->entry()) / range.length();
      }
      points.push_back({time, std::move(wave)});
    }
    return CyclePoints(std::move(points));
  }

 private:
  /// The copies are raised by `nepers`, and the note's own level leans toward them around the entry.
  Curve level(const Curve& own, const Curve& levelled, double nepers) const {
    nepers *= balance_;
    const TimeRange range = walk_->range();
    const Curve lean({{range.start, 0}, {walk_->entry(), nepers}, {range.end, 0}});
    const auto valueAt = [&, gain = std::exp(nepers)](Seconds time) {
      return limitedLevel(gain * levelled.valueAt(time));
    };
    return joined(withCourseOfGain(own, lean), timesWithin(levelled, range), valueAt, valueAt);
  }

  /// Through the curve at each turn. Turns along one straight piece of it are left out.
  Curve chordsOf(const Curve& curve) const {
    const std::span<const Seconds> turns = walk_->turns();
    std::vector<Point> points;
    for (std::size_t i = 0; i < turns.size(); ++i) {
      if (i == 0 || i + 1 == turns.size() || curve.shape() != CurveShape::Linear ||
          curve.countUpTo(turns[i - 1]) != curve.countUpTo(turns[i + 1])) {
        points.push_back({turns[i], curve.valueAt(turns[i])});
      }
    }
    return Curve(std::move(points));
  }

  /// The note's own curve, and then both copies with points at `times`.
  template <typename Forward, typename Backward>
  Curve joined(const Curve& own, std::span<const Seconds> times, Forward forward, Backward backward,
               double outerSlope = 0) const {
    std::vector<Seconds> ownTimes = timesWithin(own, {std::min(0.0, own[0].time), walk_->entry()});
    std::ranges::copy(timesWithin(own, {walk_->entry(), duration_}), std::back_inserter(ownTimes));
    std::vector<Point> points = pointsWithTimes(own, ownTimes, outerSlope);
    std::erase_if(points, [this](const Point& point) { return point.time > duration_ + kGuard; });
    const Seconds before = times.front() - kGuard;
    points.push_back({walk_->inForwardCopy(before), forward(before)});
    for (const Seconds time : times) {
      appendIfLater(points, {walk_->inForwardCopy(time), forward(time)});
    }
    for (auto time = times.rbegin(); time != times.rend(); ++time) {
      appendIfLater(points, {walk_->inBackwardCopy(*time), backward(*time)});
    }
    points.push_back({walk_->inBackwardCopy(before), backward(before)});
    return Curve(std::move(points), own.shape());
  }

  const SteadyWalk* walk_;
  Seconds duration_;
  double balance_;
  std::vector<Seconds> probes_;
  double nepersOfWhole_;
  std::vector<double> ownGains_;  ///< Of the amplitude, at the probes.
  std::vector<double> walkedGains_;
};

Note channelWithCopies(Note note, const Note& level, const CopyMaker& maker) {
  note.amplitude = maker.amplitude(note.amplitude, level.amplitude);
  if (note.lowerAmplitude && level.lowerAmplitude) {
    note.lowerAmplitude = maker.amplitude(*note.lowerAmplitude, *level.lowerAmplitude);
  }
  note.frequency = maker.cycles(note.frequency, note.cycle.frequency);
  const auto copyPartials = [&](auto& partials, const auto& levelledPartials) {
    for (std::size_t i = 0; i < partials.size(); ++i) {
      partials[i].level = maker.partLevel(partials[i].level, levelledPartials[i].level);
      partials[i].phase = maker.phase(partials[i].phase);
    }
  };
  copyPartials(note.overtones, level.overtones);
  copyPartials(note.resonances, level.resonances);
  for (std::size_t i = 0; i < note.noise.bands.size(); ++i) {
    note.noise.bands[i].level = maker.partLevel(note.noise.bands[i].level, level.noise.bands[i].level);
  }
  note.cyclePoints = maker.cyclePoints(note.cyclePoints);
  return note;
}

}  // namespace

Note withSteadyCopies(const Note& note, const SteadyWalk& walk, double balance) {
  const Note level = levelled(note, walk);
  const CopyMaker maker(note, level, walk, balance);
  return withEachSide(note, [&](Note channel, Side side) {
    return channelWithCopies(std::move(channel), channelOf(level, side), maker);
  });
}

}  // namespace wavematch
