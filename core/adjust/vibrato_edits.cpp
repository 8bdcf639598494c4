#include "core/adjust/vibrato_edits.h"

#include <numbers>
#include <numeric>

#include "core/adjust/blur.h"
#include "core/adjust/loudness.h"
#include "core/adjust/swing_curves.h"
#include "core/dsp/parallel.h"
#include "core/model/level_curves.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kPeriodsOfStraightening = 2;
constexpr double kDeepestSwingOfLevel = 0.45;  // In nepers, like the next.
constexpr double kDeepestSwingOfPartial = 0.7;
constexpr double kFaintestWithPitch = 0.01;  // Of the peak.
constexpr double kSameRate = 0.25;  // A share, within which a new vibrato keeps in step with an old one.
constexpr Seconds kGrowthOfVibrato = 0.25;

/// Changes the swings of one note's curves.
class SwingChange {
 public:
  SwingChange(const Note& note, Vibrato vibrato, double factor, std::optional<Hertz> rate,
              const Region& region)
      : duration_(note.duration()),
        vibrato_(std::move(vibrato)),
        factor_(factor),
        pace_(vibrato_.regular && rate ? *rate / vibrato_.rate : 1),
        region_((pace_ == 1 ? region : region.withQuickFades()).withFade(1 / vibrato_.rate)),
        glide_(pace_ == 1 ? region.withQuickFades() : region),
        newAngles_(pacedAngles()),
        newTimes_(timesOfTurns(newAngles_, region.times(), kTwoPi / kPointsInLayerSwing)) {
    std::erase_if(newTimes_, [this](Seconds time) { return weightAt(time) == 0; });
    steady_ = newTimes_.empty() ? TimeRange() : TimeRange{newTimes_.front(), newTimes_.back()};
  }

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
      return glidedAt(time, factor_) * swing.at(time, newAngles_.at(time)) / glidedAt(time, pace_) -
             swingAt(time);
    });
  }

  /// `deepest` is the swing, in nepers, beyond which it is not deepened.
  Curve levelOf(const Curve& level, double deepest) const {
    if (!vibrato_.regular || !swings(level)) {
      return level;
    }
    const Swing swing(logTraceOf(level, duration_), vibrato_);
    return withValues(withRoom(level), [&](const Point& point) {
      const double depth = swing.depthAt(point.time);
      const double factor = std::min(glidedAt(point.time, factor_), std::max(1.0, deepest / (depth + 1e-9)));
      // A swing in decibels raises the mean power, by about this much.
      const double rise = (square(factor) - 1) * square(std::min(depth, deepest)) / 2;
      const double change = factor * swing.at(point.time, newAngles_.at(point.time)) -
                            swing.at(point.time, vibrato_.angles.at(point.time)) - rise;
      return limitedLevel(point.value * std::exp(weightAt(point.time) *
                                                 std::clamp(change, -kWidestLevelSwing, kWidestLevelSwing)));
    });
  }

  /// In a room, a vibrato makes each overtone flutter, and most of that is not in step with it.
  Curve withFlutterScaled(const Curve& level) const {
    if (factor_ >= 1 || !swings(level)) {
      return level;
    }
    const Trace powers = Trace::of(duration_, [&](Seconds time) {
                           return square(level.valueAt(time));
                         }).smoothed(kPeriodsOfStraightening / vibrato_.rate, vibrato_.steadiness);
    return withValues(level, [&](const Point& point) {
      const double steady = std::copysign(std::sqrt(std::max(0.0, powers.at(point.time))), point.value);
      return std::lerp(point.value, steady, weightAt(point.time) * (1 - factor_));
    });
  }

  /// To straighten a tone, all that is quick must go. But only what keeps in step is deepened: a slip of
  /// phase would become a tick.
  Curve phaseOf(const Curve& phase) const {
    if (phase.size() <= 2) {
      return phase;
    }
    const Trace trace = Trace::of(duration_, [&](Seconds time) { return phase.valueAt(time); });
    const Trace trend = trace.smoothed((factor_ < 1 ? kPeriodsOfStraightening : 1) / vibrato_.rate);
    const std::optional<Swing> swing = vibrato_.regular && (factor_ > 1 || pace_ != 1) && swings(phase)
                                           ? std::optional(Swing(trace, vibrato_))
                                           : std::nullopt;
    return withValues(swing ? withRoom(phase) : phase, [&](const Point& point) {
      const Radians inStep = swing ? swing->at(point.time, vibrato_.angles.at(point.time)) : 0;
      const Radians renewed =
          swing ? swing->at(point.time, newAngles_.at(point.time)) / glidedAt(point.time, pace_) : 0;
      const Radians rest = point.value - trend.at(point.time) - inStep;
      const double factor = glidedAt(point.time, factor_);
      const double restKept = pace_ == 1 || !swing ? std::min(1.0, factor) : glidedAt(point.time, 0);
      return point.value + weightAt(point.time) * (factor * renewed - inStep + (restKept - 1) * rest);
    });
  }

 private:
  /// From 1 to `factor`.
  double glidedAt(Seconds time, double factor) const {
    return std::lerp(1.0, factor, glide_.slowWeightAt(time));
  }

  Trace pacedAngles() const {
    const Trace& angles = vibrato_.angles;
    const Trace heldBack = Trace::of(duration_, [&, sum = 0.0](Seconds time) mutable {
      const Radians step = angles.at(time) - angles.at(std::max(0.0, time - Trace::kStep));
      return sum += (pace_ - glidedAt(time - Trace::kStep / 2, pace_)) * step;
    });
    const Seconds start = glide_.times().start;
    return Trace::of(duration_, [&](Seconds time) {
      return std::lerp(angles.at(start), angles.at(time), pace_) - (heldBack.at(time) - heldBack.at(start));
    });
  }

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

  bool swings(const Curve& curve) const { return canSwing(curve, vibrato_.rate, steady_); }

  /// For another rate, the points in the steady part are laid anew.
  Curve withRoom(const Curve& curve) const { return pace_ == 1 ? curve : resampledCurve(curve, newTimes_); }

  Seconds duration_;
  Vibrato vibrato_;
  double factor_;
  double pace_;
  Region region_;  ///< Along its fades, the old swing is mixed with the new.
  Region glide_;   ///< Two rates would beat in a slow mix, so along these the rate and the depth glide.
  Trace newAngles_;
  std::vector<Seconds> newTimes_;  ///< Within `steady_`.
  TimeRange steady_;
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
  if (!vibrato.regular && (!timing.isSustained() || factor == 1)) {
    return note;
  }
  const SwingChange change(note, vibrato, factor, rate, region);
  const Note focused =
      vibrato.regular && factor < 1 && region.isWhole() ? withBlurScaled(note, factor) : note;
  std::vector<Note> channels(sidesOf(note).size());
  std::vector<Curve*> levels;
  std::vector<Curve*> phases;
  for (const Side side : sidesOf(note)) {
    Note& channel = channels[static_cast<std::size_t>(side)] = channelOf(focused, side);
    for (Overtone& overtone : channel.overtones) {
      levels.push_back(&overtone.level);
      phases.push_back(&overtone.phase);
    }
    for (NoiseBand& band : channel.noise.bands) {
      levels.push_back(&band.level);
    }
  }
  forEachInParallel(std::ssize(levels), [&](Index i) {
    *levels[i] = factor < 1 && !rate ? change.withFlutterScaled(*levels[i])
                                     : change.levelOf(*levels[i], kDeepestSwingOfPartial);
  });
  forEachInParallel(std::ssize(phases), [&](Index i) { *phases[i] = change.phaseOf(*phases[i]); });
  const auto amplitudeOf = [&](const Curve& curve) {
    return factor < 1 && !rate && vibrato.regular ? change.withFlutterScaled(curve)
                                                  : change.levelOf(curve, kDeepestSwingOfLevel);
  };
  Note& left = channels.front();
  changeAmplitude(left, amplitudeOf);
  left.frequency = change.frequencyOf(note);
  Note result = isStereo(note) ? stereoOf(left, channels.back()) : left;
  return withLoudnessOf(note, std::move(result), region, kPeriodsOfStraightening / vibrato.rate);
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

}  // namespace wavematch
