#include "core/workflow/partials/partial_editing.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>

#include "core/adjust/region.h"
#include "core/model/curve_points.h"
#include "core/model/edits/partial_keys.h"
#include "core/workflow/partials/partial_noise.h"
#include "core/workflow/partials/partial_survey.h"

namespace wavematch {
namespace {

constexpr double kHighestRetuned = 0.49;  // Of the sample rate.
constexpr double kLowestRetunedRatio = 1e-3;
constexpr int kStepsOfGlide = 4;
constexpr Cents kInaudibleMistuning = 1;

/// Where a phase curve needs points to glide in and out, and to follow the pitch in between.
std::vector<Seconds> glideTimesOf(const Note& note, const Region& region) {
  const TimeRange range = region.times();
  std::vector<Seconds> times = pointTimesOf(note.frequency);
  std::erase_if(times, [range](Seconds time) { return !range.contains(time); });
  for (int step = 0; step <= kStepsOfGlide + 1; ++step) {
    const double share = static_cast<double>(step) / kStepsOfGlide;
    times.push_back(range.start + share * region.fadeIn());
    times.push_back(range.end - share * region.fadeOut());
  }
  std::ranges::sort(times);
  return times;
}

/// The phase that a partial gains if it runs `shift` faster within the region, as at the note's pitch.
Curve extraPhaseOf(const Note& note, PartialId id, Hertz shift, Hertz frequency, const Region& region) {
  const auto clockAt = [&](Seconds time) {
    return id.resonance ? time : note.cyclesAt(time) / note.cycle.frequency;
  };
  std::vector<Point> points = pointsWithTimes({}, glideTimesOf(note, region));
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Seconds from = points[i - 1].time;
    const Seconds to = points[i].time;
    points[i].value =
        points[i - 1].value + shift * region.weightAt((from + to) / 2) * (clockAt(to) - clockAt(from));
  }
  // After whole turns, the wave goes on exactly as it was.
  const Cycles total = points.back().value;
  const Cycles leeway = (ratioOfCents(kInaudibleMistuning) - 1) * frequency * region.times().length();
  const double scale = total != 0 && std::abs(wrapped(total)) <= leeway ? std::round(total) / total : 1;
  return mapped(Curve(std::move(points)), [scale](Cycles turns) { return kTwoPi * scale * turns; });
}

struct PartialShift {
  Hertz frequency = 0;
  Hertz shift = 0;  ///< For an overtone, as it is at the note's pitch.
};

std::map<PartialId, PartialShift> shiftsOf(const Note& listed, const PartialPick& pick, Cents interval) {
  const PartialSurvey survey(listed);
  std::map<PartialId, PartialShift> shifts;
  for (const PartialKey key : pick.keys) {
    if (const auto id = partialWithKey(listed, key)) {
      PartialTrace trace = survey.traceOf(key, pick.times);
      const Hertz frequency = std::max(trace.frequency(), 1.0);
      const double ratio =
          std::min(ratioOfCents(interval), std::max(1.0, kHighestRetuned * listed.sampleRate / frequency));
      for (std::size_t i = 0; !id->resonance && i < trace.times.size(); ++i) {
        trace.frequencies[i] *= listed.cycle.frequency / std::max(listed.pitchAt(trace.times[i]), 1.0);
      }
      shifts[*id] = {frequency, (ratio - 1) * trace.frequency()};
    }
  }
  return shifts;
}

Note withPartialShifted(Note channel, PartialId id, PartialShift by, const Region& region) {
  if (!region.isWhole()) {
    const Curve extra = extraPhaseOf(channel, id, by.shift, by.frequency, region);
    Curve phase = withValues(withPointsAt(curveOf(channel, phaseCurveOf(id)), pointTimesOf(extra)),
                             [&](const Point& point) { return point.value + extra.valueAt(point.time); });
    return withCurve(std::move(channel), phaseCurveOf(id), std::move(phase));
  }
  if (id.resonance) {
    Hertz& frequency = channel.resonances[id.index].frequency;
    frequency = std::max(0.0, frequency + by.shift);
  } else {
    double& ratio = channel.overtones[id.index].ratio;
    ratio = std::max(kLowestRetunedRatio, ratio + by.shift / channel.cycle.frequency);
  }
  return channel;
}

/// A band has one speed throughout, so within a stretch a faster copy takes over from it.
void retuneNoiseLines(std::vector<NoiseBand>& bands, const std::vector<Index>& lines, double ratio,
                      const Region& region) {
  for (const Index line : lines) {
    NoiseBand moved = bands[line];
    moved.speed = std::min(moved.speed * ratio, kHighestNoiseSpeed);
    if (region.isWhole()) {
      bands[line] = std::move(moved);
      continue;
    }
    bands[line].level = withGainWithin(bands[line].level, 0, region);
    moved.level = withValues(withPointsAt(moved.level, region.corners()),
                             [&](const Point& point) { return point.value * region.weightAt(point.time); });
    if (std::ssize(bands) < kMostBandsInProject) {
      bands.push_back(std::move(moved));
    }
  }
}

/// Whether a band sounds in either channel, between the region's fades.
bool bandSoundsWithin(const Note& note, Index band, const Region& region) {
  constexpr Index kProbes = 32;
  const std::vector<Seconds> times =
      probesOver({region.times().start + region.fadeIn(), region.times().end - region.fadeOut()}, kProbes);
  return std::ranges::any_of(sidesOf(note), [&](Side side) {
    const Curve& level =
        note.right && side == Side::Right ? note.right->noise[band].level : note.noise.bands[band].level;
    return std::ranges::any_of(level.sampled(times), [](double value) { return value != 0; });
  });
}

Note withoutSilenced(Note note, const PartialKeys& keys, std::vector<Index> lines) {
  for (const PartialKey key : keys | std::views::reverse) {
    if (key.harmonic == 0 && key.index < std::ssize(note.resonances)) {
      note = withoutResonance(std::move(note), key.index);
    }
  }
  std::ranges::sort(lines, std::greater());
  return withEachSide(std::move(note), [&](Note channel, Side) {
    for (const Index line : lines) {
      channel.noise.bands.erase(channel.noise.bands.begin() + line);
    }
    return channel;
  });
}

}  // namespace

Note withPartialsChanged(const Note& note, const PartialPick& pick, const PartialChange& change) {
  if (pick.keys.empty() || (change.gain == 1 && change.interval == 0)) {
    return note;
  }
  const Region region(note, pick.times);
  if (region.times().empty()) {
    return note;
  }
  const PartialPick clipped{pick.keys, region.isWhole() ? TimeRange{} : region.times()};
  PartedNoise parted = withNoiseLinesApart(withPartialsListed(note, pick.keys), pick.keys, clipped.times);
  if (!region.isWhole()) {
    std::erase_if(parted.lines, [&](Index band) { return !bandSoundsWithin(parted.note, band, region); });
  }
  const std::map<PartialId, PartialShift> shifts = shiftsOf(parted.note, clipped, change.interval);
  const bool silencesAll = change.gain == 0 && region.isWhole();
  Note changed = withEachSide(parted.note, [&](Note channel, Side side) {
    const double gain = change.side.value_or(side) == side ? change.gain : 1;
    for (const auto& [id, shift] : shifts) {
      Curve level = silencesAll && gain == 0
                        ? Curve::constant(0)
                        : withGainWithin(curveOf(channel, levelCurveOf(id)), gain, region);
      channel = withCurve(std::move(channel), levelCurveOf(id), std::move(level));
      if (shift.shift != 0) {
        channel = withPartialShifted(std::move(channel), id, shift, region);
      }
    }
    for (const Index line : parted.lines) {
      channel.noise.bands[line].level = withGainWithin(channel.noise.bands[line].level, gain, region);
    }
    if (change.interval != 0) {
      retuneNoiseLines(channel.noise.bands, parted.lines, ratioOfCents(change.interval), region);
    }
    return channel;
  });
  const bool leaves = silencesAll && (!change.side || !isStereo(note));
  return leaves ? withoutSilenced(std::move(changed), pick.keys, parted.lines) : changed;
}

Mix withPickAlone(Mix mix, const Note& note, const PartialPick& pick) {
  const Region region(note, pick.times);
  mix.soloPartials = pick.keys;
  mix.soloGain = pick.keys.empty() || region.isWhole()
                     ? Curve()
                     : withValues(Curve(pointsWithTimes({}, region.corners())),
                                  [&](const Point& point) { return region.weightAt(point.time); });
  return mix;
}

}  // namespace wavematch
