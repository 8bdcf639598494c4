#include "core/adjust/kept_vibrato.h"

#include "core/adjust/swing_curves.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kFaintestSwung = 0.003;  // Of the peak.
// In a quicker fall of 30 dB, the fall itself would pass for a swing.
constexpr double kFewestSwingsOfFall = 2;

/// Calls `change(curve, index)` for the curves of levels that a vibrato moves, in a fixed order.
template <typename Change>
Note withSwungLevels(const Note& note, Change change) {
  std::vector<Note> channels;
  Index index = 0;
  for (const Side side : sidesOf(note)) {
    Note& channel = channels.emplace_back(channelOf(note, side));
    for (Overtone& overtone : channel.overtones) {
      change(overtone.level, index++);
    }
  }
  Note& left = channels.front();
  change(left.amplitude, index++);
  if (left.lowerAmplitude) {
    change(*left.lowerAmplitude, index);
  }
  return isStereo(note) ? stereoOf(left, channels.back()) : left;
}

double gainOfSwing(double nepers) {
  return std::exp(std::clamp(nepers, -kWidestLevelSwing, kWidestLevelSwing));
}

}  // namespace

KeptVibrato::KeptVibrato(const Note& note, const Timing& timing, TimeRange stretch)
    : straight_(note), stretch_(stretch), vibrato_(vibratoOf(note, timing)) {
  if (!vibrato_.regular || stretch.length() * vibrato_.rate < 1) {
    return;
  }
  const Seconds duration = note.duration();
  vibrato_.steadiness = Trace::of(duration, [&](Seconds time) {
    const double sinceAttack = std::clamp((time - timing.attack.end) * vibrato_.rate, 0.0, 1.0);
    return sinceAttack * std::clamp(vibrato_.levels.at(time) / kFaintestSwung, 0.0, 1.0);
  });
  const Swing& pitch = pitch_.emplace(
      Trace::of(duration, [&](Seconds time) { return note.cyclesAt(time) - note.cycle.frequency * time; }),
      vibrato_);
  const auto swingAt = [this](const Swing& swing, Seconds time) {
    return weightAt(time) * swing.at(time, vibrato_.angles.at(time));
  };
  const bool steep = timing.decayTime > 0 && timing.decayTime * vibrato_.rate < kFewestSwingsOfFall;
  straight_ = withSwungLevels(note, [&](Curve& level, Index) {
    std::optional<Swing>& swing = levels_.emplace_back();
    if (!steep && canSwing(level, vibrato_.rate, stretch)) {
      const Swing& found = swing.emplace(logTraceOf(level, duration), vibrato_);
      level = withValues(level, [&](const Point& point) {
        return limitedLevel(point.value / gainOfSwing(swingAt(found, point.time)));
      });
    }
  });
  straight_.frequency = withCyclesAdded(note.frequency, [&](Seconds time) { return -swingAt(pitch, time); });
}

double KeptVibrato::weightAt(Seconds time) const {
  return std::clamp(2 * vibrato_.rate * std::min(time - stretch_.start, stretch_.end - time), 0.0, 1.0);
}

Note KeptVibrato::restoredTo(Note retimed, double factor) const {
  if (!pitch_) {
    return retimed;
  }
  const TimeRange range{stretch_.start,
                        std::min(retimed.duration(), stretch_.start + factor * stretch_.length())};
  const auto sourceOf = [&](Seconds time) { return stretch_.start + (time - stretch_.start) / factor; };
  const Trace angles = Trace::of(retimed.duration(), [&](Seconds time) {
    return std::lerp(vibrato_.angles.at(stretch_.start),
                     vibrato_.angles.at(sourceOf(std::clamp(time, range.start, range.end))), factor);
  });
  const auto swingAt = [&](const Swing& swing, Seconds time) {
    const double weight =
        std::clamp(2 * vibrato_.rate * std::min(time - range.start, range.end - time), 0.0, 1.0);
    return weight > 0 ? weight * swing.at(sourceOf(time), angles.at(time)) : 0;
  };
  const std::vector<Seconds> times = timesOfTurns(angles, range, kTwoPi / kPointsInLayerSwing);
  const Curve frequency =
      withCyclesAdded(withRoomForSwing(retimed, angles, range),
                      [&, &pitch = *pitch_](Seconds time) { return swingAt(pitch, time); });
  retimed = withSwungLevels(retimed, [&](Curve& level, Index index) {
    if (const std::optional<Swing>& swing = levels_[index]) {
      level = withValues(withPointsAt(level, times), [&](const Point& point) {
        return limitedLevel(point.value * gainOfSwing(swingAt(*swing, point.time)));
      });
    }
  });
  retimed.frequency = frequency;
  return retimed;
}

}  // namespace wavematch
