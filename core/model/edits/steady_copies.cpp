#include "core/model/edits/steady_copies.h"

#include <complex>
#include <numeric>

#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/edits/levelling.h"
#include "core/model/edits/splicing.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfBalance = 128;
constexpr Index kProbesOfWave = 24;
constexpr double kLeastInStep = 0.25;  // The coherence of a partial in the two channels.
constexpr Seconds kGuard = 0.01;       // A point this far outside the copies keeps a smooth curve's slope.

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
  Curve cycles(const Curve& own, const Curve& levelled, Hertz pitch) const {
    if (own.size() <= 1) {
      return own;
    }
    const Cycles lead = own.valueAt(walk_->copies().start, pitch);
    const Cycles farthest = levelled.points().back().value;
    const Hertz first = levelled.pieceAt(walk_->range().start).slopeAt(walk_->range().start);
    const auto cyclesAt = [&](Seconds time) {
      return levelled.valueAt(time, std::clamp(first, pitch / 2, 2 * pitch));
    };
    return joined(
        own, pointTimesOf(levelled), [&](Seconds time) { return lead + cyclesAt(time); },
        [&](Seconds time) { return lead + 2 * farthest - cyclesAt(time); }, pitch);
  }

  /// In radians a second. In a hall, a phase may slip by a whole turn in one channel alone. So where the
  /// channels keep in step they share one drift, or the image would turn inside out as the note is walked.
  template <typename Partial>
  double driftOf(const Partial& own, const Partial& other) const {
    const TimeRange range = walk_->range();
    const auto slopeOf = [&](const Curve& phase) {
      return (phase.valueAt(range.end) - phase.valueAt(range.start)) / range.length();
    };
    if (slopeOf(own.phase) == slopeOf(other.phase)) {
      return slopeOf(own.phase);
    }
    std::complex<double> together = 0;
    double most = 0;
    for (const Seconds time : probes_) {
      const double weight = std::abs(own.level.valueAt(time) * other.level.valueAt(time));
      together += std::polar(weight, own.phase.valueAt(time) - other.phase.valueAt(time));
      most += weight;
    }
    return std::abs(together) > kLeastInStep * most ? std::midpoint(slopeOf(own.phase), slopeOf(other.phase))
                                                    : slopeOf(own.phase);
  }

  /// Backwards, the phase is mirrored in the straight lines from turn to turn. That keeps its quick changes
  /// of frequency, such as a vibrato, and brings it back to its own value at each turn.
  Curve phase(const Curve& own, double drift) const {
    if (own.empty() || (own.size() == 1 && drift == 0)) {
      return own;
    }
    const TimeRange range = walk_->range();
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

  CyclePoints cyclePoints(const Note& channel) const {
    if (channel.cyclePoints.size() <= 1) {
      return channel.cyclePoints;
    }
    const CyclePoints own = leaningToMeanWave(channel);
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
  /// As in `level`, for each harmonic.
  CyclePoints leaningToMeanWave(const Note& channel) const {
    const Harmonics atEntry = soundingCycleAt(channel, walk_->entry());
    std::vector<double> powers(atEntry.size());
    for (const Seconds time : probesOver(walk_->range(), kProbesOfWave)) {
      std::ranges::transform(
          soundingCycleAt(channel, time), powers, powers.begin(),
          [](const Harmonic& harmonic, double sum) { return sum + square(harmonic.level) / kProbesOfWave; });
    }
    const Curve lean = leanOf(balance_);
    return withEachPoint(withCyclePointsAt(channel, pointTimesOf(lean)).cyclePoints, [&](CyclePoint& point) {
      for (std::size_t k = 0; k < std::min(powers.size(), point.harmonics.size()); ++k) {
        if (atEntry[k].level > 0) {
          point.harmonics[k].level =
              limitedLevel(point.harmonics[k].level *
                           std::pow(std::sqrt(powers[k]) / atEntry[k].level, lean.valueAt(point.time)));
        }
      }
    });
  }

  Curve leanOf(double atEntry) const {
    return Curve({{walk_->range().start, 0}, {walk_->entry(), atEntry}, {walk_->range().end, 0}});
  }

  /// The copies are raised by `nepers`, and the note's own level leans toward them around the entry.
  Curve level(const Curve& own, const Curve& levelled, double nepers) const {
    nepers *= balance_;
    const auto valueAt = [&, gain = std::exp(nepers)](Seconds time) {
      return limitedLevel(gain * levelled.valueAt(time));
    };
    return joined(withCourseOfGain(own, leanOf(nepers)), timesWithin(levelled, walk_->range()), valueAt,
                  valueAt);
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
    for (Index i = std::ssize(times) - 1; i >= 0; --i) {
      appendIfLater(points, {walk_->inBackwardCopy(times[i]), backward(times[i])});
    }
    points.push_back({walk_->inBackwardCopy(before), backward(before)});
    points.shrink_to_fit();  // An instrument keeps tens of thousands of these.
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

/// `other` is the other channel, or the same in mono.
Note channelWithCopies(Note note, const Note& other, const Note& level, const CopyMaker& maker) {
  note.cyclePoints = maker.cyclePoints(note);
  note.amplitude = maker.amplitude(note.amplitude, level.amplitude);
  if (note.lowerAmplitude && level.lowerAmplitude) {
    note.lowerAmplitude = maker.amplitude(*note.lowerAmplitude, *level.lowerAmplitude);
  }
  note.frequency = maker.cycles(note.frequency, level.frequency, note.cycle.frequency);
  const auto copyPartials = [&](auto& partials, const auto& others, const auto& levelledPartials) {
    for (std::size_t i = 0; i < partials.size(); ++i) {
      partials[i].phase = maker.phase(partials[i].phase, maker.driftOf(partials[i], others[i]));
      partials[i].level = maker.partLevel(partials[i].level, levelledPartials[i].level);
    }
  };
  copyPartials(note.overtones, other.overtones, level.overtones);
  copyPartials(note.resonances, other.resonances, level.resonances);
  for (std::size_t i = 0; i < note.noise.bands.size(); ++i) {
    note.noise.bands[i].level = maker.partLevel(note.noise.bands[i].level, level.noise.bands[i].level);
  }
  return note;
}

}  // namespace

Note withSteadyCopies(const Note& note, const SteadyWalk& walk, double balance) {
  const Note level = levelled(note, walk);
  const CopyMaker maker(note, level, walk, balance);
  return withEachSide(note, [&](Note channel, Side side) {
    return channelWithCopies(std::move(channel), channelOf(note, otherSide(side)), channelOf(level, side),
                             maker);
  });
}

}  // namespace wavematch
