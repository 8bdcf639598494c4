#include "core/adjust/vibrato_edits.h"

#include <numbers>
#include <numeric>

#include "core/adjust/noise_lines.h"
#include "core/adjust/vibrato.h"
#include "core/dsp/parallel.h"
#include "core/model/curve_peak.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kFloorOfSwing = 0.02;   // Of a curve's peak, so that a dip to zero has a logarithm.
constexpr double kWidestLevelSwing = 2;  // In nepers.
constexpr double kLeastPitchKept = 0.25;
constexpr double kPointsInPitchSwing = 8;  // In a period. A straight curve gets twice as many.
constexpr double kPointsInLayerSwing = 6;
constexpr double kPeriodsOfStraightening = 2;
constexpr double kFaintestWithPitch = 0.01;  // Of the peak.
constexpr double kSameRate = 0.25;  // A share, within which a new vibrato keeps in step with an old one.
constexpr Seconds kGrowthOfVibrato = 0.25;
constexpr Seconds kNearestNewPoint = 0.004;

Trace logTraceOf(const Curve& level, Seconds duration) {
  const double floor = kFloorOfSwing * std::abs(peakValueOf(level)) + 1e-100;
  return Trace::of(duration, [&](Seconds time) { return std::log(std::abs(level.valueAt(time)) + floor); });
}

/// The times within `range` at which `angles` has turned by another `step`.
std::vector<Seconds> timesOfTurns(const Trace& angles, TimeRange range, Radians step) {
  std::vector<Seconds> times{range.start};
  constexpr Seconds kProbe = 0.002;
  const Index probes = std::lrint(range.length() / kProbe);
  Radians next = angles.at(range.start) + step;
  for (Index i = 1; i + 1 < probes; ++i) {
    if (const Seconds time = range.start + i * kProbe; angles.at(time) >= next) {
      times.push_back(time);
      next += step;
    }
  }
  times.push_back(range.end);
  return times;
}

/// The curve with its free points between the first and the last of `times` replaced by points at those.
Curve resampledCurve(const Curve& curve, std::span<const Seconds> times, double outerSlope = 0) {
  const Curve both = withPointsAt(curve, times, outerSlope);
  std::vector<Point> points = both.copyOfPoints();
  std::erase_if(points, [&](const Point& point) {
    const auto next = std::ranges::lower_bound(times, point.time - kNearestNewPoint / 100);
    return !point.locked && next != times.begin() && next != times.end() &&
           *next > point.time + kNearestNewPoint / 100;
  });
  return Curve(std::move(points), both.shape());
}

/// The frequency curve with `changeAt(time)` more cycles at each point, as far as it then still rises.
template <typename ChangeAt>
Curve withCyclesAdded(const Curve& frequency, ChangeAt changeAt) {
  std::optional<Point> before;
  Cycles last = 0;
  return withValues(frequency, [&](const Point& point) {
    const Cycles wanted = point.value + changeAt(point.time);
    last = before ? std::max({wanted, last + kLeastPitchKept * (point.value - before->value),
                              std::nextafter(last, last + 1)})
                  : wanted;
    before = point;
    return last;
  });
}

/// The frequency curve with enough points for a swing along `angles`.
Curve withRoomForSwing(const Note& note, const Trace& angles, TimeRange range) {
  const bool smooth = note.frequency.size() <= 2 || note.frequency.shape() == CurveShape::Smooth;
  const Curve pinned = withPointsAt(note.frequency, std::array{0.0, note.duration()}, note.cycle.frequency);
  const Curve dense =
      resampledCurve(pinned, timesOfTurns(angles, range, kTwoPi / (kPointsInPitchSwing * (smooth ? 1 : 2))),
                     note.cycle.frequency);
  return Curve(dense.copyOfPoints(), smooth ? CurveShape::Smooth : CurveShape::Linear);
}

/// Changes the swings of one note's curves.
class SwingChange {
 public:
  SwingChange(const Note& note, Vibrato vibrato, double factor, std::optional<Hertz> rate,
              const Region& region)
      : duration_(note.duration()),
        vibrato_(std::move(vibrato)),
        factor_(factor),
        pace_(vibrato_.regular && rate ? *rate / vibrato_.rate : 1),
        region_(region.withFade(1 / vibrato_.rate)),
        newAngles_(Trace::of(duration_,
                             [&](Seconds time) {
                               return std::lerp(vibrato_.angles.at(region.times().start),
                                                vibrato_.angles.at(time), pace_);
                             })),
        newTimes_(timesOfTurns(newAngles_, region.times(), kTwoPi / kPointsInLayerSwing)) {}

  Curve frequencyOf(const Note& note) const {
    const Trace steady = steadyLeadOf(note);
    const auto swingAt = [&](Seconds time) {
      return note.cyclesAt(time) - note.cycle.frequency * time - steady.at(time);
    };
    if (pace_ == 1) {
      return withLeadAdded(withPointsAt(note.frequency, region_.corners(), note.cycle.frequency),
                           [&](Seconds time) { return (factor_ - 1) * swingAt(time); });
    }
    // The pitch swings wherever the note sounds.
    Vibrato throughout = vibrato_;
    throughout.steadiness = Trace::of(duration_, [this](Seconds time) { return audibilityAt(time); });
    const Swing swing(Trace::of(duration_, swingAt), throughout);
    return withLeadAdded(withRoomForSwing(note, newAngles_, region_.times()), [&](Seconds time) {
      return factor_ * swing.at(time, newAngles_.at(time)) / pace_ - swingAt(time);
    });
  }

  Curve levelOf(const Curve& level) const {
    if (!vibrato_.regular || !swings(level)) {
      return level;
    }
    const Swing swing(logTraceOf(level, duration_), vibrato_);
    return withValues(withRoom(level), [&](const Point& point) {
      const double change = factor_ * swing.at(point.time, newAngles_.at(point.time)) -
                            swing.at(point.time, vibrato_.angles.at(point.time));
      return limitedLevel(point.value * std::exp(weightAt(point.time) *
                                                 std::clamp(change, -kWidestLevelSwing, kWidestLevelSwing)));
    });
  }

  /// To straighten a tone, all that is quick must go. But only what keeps in step is deepened: a slip of
  /// phase would become a tick.
  Curve phaseOf(const Curve& phase) const {
    if (phase.size() <= 2) {
      return phase;
    }
    const Trace trace = Trace::of(duration_, [&](Seconds time) { return phase.valueAt(time); });
    const Trace trend = trace.smoothed(1 / vibrato_.rate);
    const std::optional<Swing> swing = vibrato_.regular && (factor_ > 1 || pace_ != 1) && swings(phase)
                                           ? std::optional(Swing(trace, vibrato_))
                                           : std::nullopt;
    return withValues(swing ? withRoom(phase) : phase, [&](const Point& point) {
      const Radians inStep = swing ? swing->at(point.time, vibrato_.angles.at(point.time)) : 0;
      const Radians renewed = swing ? swing->at(point.time, newAngles_.at(point.time)) / pace_ : 0;
      const Radians rest = point.value - trend.at(point.time) - inStep;
      const double restKept = pace_ == 1 || !swing ? std::min(1.0, factor_) : 0;
      return point.value + weightAt(point.time) * (factor_ * renewed - inStep + (restKept - 1) * rest);
    });
  }

 private:
  double audibilityAt(Seconds time) const {
    return std::clamp(vibrato_.levels.at(time) / kFaintestWithPitch, 0.0, 1.0);
  }

  /// By how many cycles the note would run ahead of its pitch if it had no vibrato.
  Trace steadyLeadOf(const Note& note) const {
    const Trace offsets = Trace::of(duration_, [&](Seconds time) {
      return (note.cyclesAt(time + Trace::kStep / 2) - note.cyclesAt(time - Trace::kStep / 2)) /
                 Trace::kStep -
             note.cycle.frequency;
    });
    const Trace weights = Trace::of(duration_, [this](Seconds time) {
      return vibrato_.loudness.at(time) + square(vibrato_.levels.at(time));
    });
    // A straight tone has no scoop either, but a deeper vibrato should add little to one.
    const double periods = factor_ < 1 ? kPeriodsOfStraightening : 1;
    return offsets.smoothed(periods / vibrato_.rate, weights).integrated();
  }

  /// Adds what `leadAt` does to the pitch, where the region lies and the note is heard. After the region, the
  /// wave is in step with what it was.
  template <typename LeadAt>
  Curve withLeadAdded(const Curve& frequency, LeadAt leadAt) const {
    std::vector<Cycles> added(frequency.size());
    std::vector<Seconds> weighted(frequency.size());
    for (Index i = 1; i < frequency.size(); ++i) {
      const TimeRange piece{std::clamp(frequency[i - 1].time, 0.0, duration_),
                            std::clamp(frequency[i].time, 0.0, duration_)};
      const Seconds middle = std::midpoint(piece.start, piece.end);
      const double weight = region_.weightAt(middle) * audibilityAt(middle);
      added[i] = added[i - 1] + weight * (leadAt(piece.end) - leadAt(piece.start));
      weighted[i] = weighted[i - 1] + weight * piece.length();
    }
    const bool rejoins = region_.times().end < duration_ && !added.empty() && weighted.back() > 0;
    const Hertz drift = rejoins ? added.back() / weighted.back() : 0;
    return withCyclesAdded(frequency, [&, i = Index{-1}](Seconds) mutable {
      ++i;
      return added[i] - drift * weighted[i];
    });
  }

  double weightAt(Seconds time) const {
    return region_.weightAt(time) * std::clamp(vibrato_.steadiness.at(time), 0.0, 1.0);
  }

  /// Whether it has the points to hold a swing for a few periods.
  bool swings(const Curve& curve) const {
    constexpr Index kPoints = 4;
    for (Index i = kPoints; i < curve.size(); ++i) {
      if ((curve[i].time - curve[i - kPoints].time) * vibrato_.rate < kPoints - 1 &&
          weightAt(curve[i - kPoints / 2].time) > 0) {
        return true;
      }
    }
    return false;
  }

  /// For another rate, the points in the steady part are laid anew.
  Curve withRoom(const Curve& curve) const {
    if (pace_ == 1) {
      return curve;
    }
    std::vector<Seconds> times = newTimes_;
    std::erase_if(times, [this](Seconds time) { return weightAt(time) == 0; });
    return resampledCurve(curve, times);
  }

  Seconds duration_;
  Vibrato vibrato_;
  double factor_;
  double pace_;
  Region region_;
  Trace newAngles_;
  std::vector<Seconds> newTimes_;
};

/// A vibrato that is to be put on a note.
struct NewVibrato {
  Trace angles;
  Trace depths;
};

Note withSwingAdded(Note note, const NewVibrato& added, const Region& region) {
  Trace offsets = added.angles;
  for (Index i = 0; i < offsets.size(); ++i) {
    const Cents swing = region.weightAt(i * Trace::kStep) * added.depths[i] * std::cos(added.angles[i]);
    offsets[i] = note.cycle.frequency * std::numbers::ln2 / 1200 * swing;
  }
  const Trace cycles = offsets.integrated();
  note.frequency = withCyclesAdded(withRoomForSwing(note, added.angles, region.times()),
                                   [&](Seconds time) { return cycles.at(time); });
  return note;
}

}  // namespace

Note withVibrato(const Note& note, double factor, std::optional<Hertz> rate, const Region& region) {
  const Timing timing = timingOf(note);
  const Vibrato vibrato = vibratoOf(note, timing);
  if (!vibrato.regular && (!timing.held || factor == 1)) {
    return note;
  }
  const SwingChange change(note, vibrato, factor, rate, region);
  std::vector<Note> channels(sidesOf(note).size());
  std::vector<Curve*> levels;
  std::vector<Curve*> phases;
  for (const Side side : sidesOf(note)) {
    Note& channel = channels[static_cast<std::size_t>(side)] = channelOf(note, side);
    for (Overtone& overtone : channel.overtones) {
      levels.push_back(&overtone.level);
      phases.push_back(&overtone.phase);
    }
    for (NoiseBand& band : channel.noise.bands) {
      // A hall spreads the harmonics of a vibrato, in noise that does not follow the pitch.
      if (vibrato.regular && factor < 1 && region.isWhole() && band.follows == NoiseFollows::Key) {
        band = withLinesChanged(std::move(band), note, {.width = factor});
      }
      levels.push_back(&band.level);
    }
  }
  Note& left = channels.front();
  levels.push_back(&left.amplitude);
  if (left.lowerAmplitude) {
    levels.push_back(&*left.lowerAmplitude);
  }
  forEachInParallel(std::ssize(levels), [&](Index i) { *levels[i] = change.levelOf(*levels[i]); });
  forEachInParallel(std::ssize(phases), [&](Index i) { *phases[i] = change.phaseOf(*phases[i]); });
  left.frequency = change.frequencyOf(note);
  return isStereo(note) ? stereoOf(left, channels.back()) : left;
}

Note withVibratoAdded(const Note& note, Cents depth, Hertz rate, const Region& region) {
  const Timing timing = timingOf(note);
  const Vibrato own = vibratoOf(note, timing);
  const Seconds start = std::min(timing.attack.end, timing.attack.start + kGrowthOfVibrato);
  return withSwingAdded(
      note,
      {own.regular && std::abs(own.rate / rate - 1) < kSameRate
           ? own.angles
           : Trace::of(note.duration(), [rate](Seconds time) { return kTwoPi * rate * time; }),
       Trace::of(
           note.duration(),
           [&](Seconds time) { return depth * std::clamp((time - start) / kGrowthOfVibrato, 0.0, 1.0); })},
      region.withFade(1 / rate));
}

Note withVibratoOf(const Note& note, const Note& giver, const Region& region) {
  const Vibrato given = vibratoOf(giver, timingOf(giver));
  Note result = withVibrato(note, 0, std::nullopt, region);
  const TimeRange own = outlineWithoutLoop(note).audible;
  if (!given.regular || own.empty()) {
    return result;
  }
  const auto inGiver = [own, from = outlineWithoutLoop(giver).audible](Seconds time) {
    return std::lerp(from.start, from.end, std::clamp((time - own.start) / own.length(), 0.0, 1.0));
  };
  NewVibrato added{.angles = {}, .depths = Trace::of(note.duration(), [&](Seconds time) {
                                   return given.depths.at(inGiver(time));
                                 })};
  added.angles = Trace::of(note.duration(), [&, angle = 0.0](Seconds time) mutable {
    const Seconds there = std::min(inGiver(time), giver.duration() - Trace::kStep);
    return angle += given.angles.at(there + Trace::kStep) - given.angles.at(there);
  });
  const Region gentle = region.withFade(1 / given.rate);
  result = withSwingAdded(std::move(result), added, gentle);

  const Swing loudness(logTraceOf(giver.amplitude, giver.duration()), given);
  const std::vector<Seconds> times = timesOfTurns(added.angles, region.times(), kTwoPi / kPointsInLayerSwing);
  const auto swung = [&](const Curve& amplitude) {
    return withValues(withPointsAt(amplitude, times), [&](const Point& point) {
      const double swing = std::clamp(loudness.at(inGiver(point.time), added.angles.at(point.time)),
                                      -kWidestLevelSwing, kWidestLevelSwing);
      return std::clamp(point.value * std::exp(gentle.weightAt(point.time) * swing), 0.0, kHighestGain);
    });
  };
  result.amplitude = swung(result.amplitude);
  if (result.lowerAmplitude) {
    result.lowerAmplitude = swung(*result.lowerAmplitude);
  }
  return result;
}

}  // namespace wavematch
