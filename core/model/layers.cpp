#include "core/model/layers.h"

#include <utility>

#include "core/dsp/statistics.h"
#include "core/model/background.h"
#include "core/model/curve_peak.h"
#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/partial_keys.h"
#include "core/model/folding.h"
#include "core/model/part_layout.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

/// Where the amplitude first reaches a tenth of its peak, and half of it.
TimeRange onsetOf(const Note& note) {
  const auto firstAt = [&](double share) {
    const double level = share * peakValueOf(note.amplitude);
    Seconds time = 0;
    while (time < note.duration() && note.amplitude.valueAt(time) < level) {
      time += 0.001;
    }
    return time;
  };
  return {firstAt(0.1), firstAt(0.5)};
}

Note withOnlyPartials(Note channel, const PartialKeys& keys, const Curve& gain) {
  channel = withPartialsListed(std::move(channel), keys);
  const std::vector<PartialKey> all = partialKeysOf(channel);
  forEachPartial(channel, [&](auto& partial, Index index) {
    if (!keys.contains(all[index])) {
      partial.level = Curve::constant(0);
    } else if (!gain.empty()) {
      partial.level = withValues(withPointsAt(partial.level, pointTimesOf(gain)),
                                 [&](const Point& point) { return point.value * gain.valueAt(point.time); });
    }
  });
  channel.cycle.harmonics.clear();
  channel.noise = {};
  channel.background = {};
  return channel;
}

Note withMixInChannel(Note note, const Mix& mix) {
  if (!mix.soloPartials.empty()) {
    return withOnlyPartials(std::move(note), mix.soloPartials, mix.soloGain);
  }
  const auto heard = [&](Part part) {
    return !mix.soloPartial && (mix.solo ? mix.solo == part : !mix.off.contains(part));
  };
  for (const PartialId id : partialsOf(note)) {
    if (mix.soloPartial ? id != mix.soloPartial : mix.muted.contains(id)) {
      note = withCurve(std::move(note), levelCurveOf(id), Curve::constant(0));
    }
  }
  if (!heard(Part::Cycle)) {
    note.cycle.harmonics.clear();
  }
  if (!heard(Part::Overtones) && !mix.soloPartial) {
    note.overtones.clear();
  }
  if (!heard(Part::Resonances) && !mix.soloPartial) {
    note.resonances.clear();
  }
  if (!heard(Part::Noise)) {
    note.noise = {};
  }
  if (!heard(Part::Background)) {
    note.background = {};
  }
  return note;
}

Note withPartLevelInChannel(Note note, Part part, Decibels level) {
  Decibels& present =
      part == Part::Background ? note.background.level : note.partLevels.at(static_cast<std::size_t>(part));
  const double gain = gainOfDecibels(level - std::exchange(present, level));
  const auto scaleAll = [gain](auto& items) {
    for (auto& item : items) {
      item.level = mapped(item.level, [gain](double value) { return gain * value; });
    }
  };
  switch (part) {
    case Part::Cycle:
      note.cycle.harmonics = scaled(note.cycle.harmonics, gain);
      break;
    case Part::Overtones:
      scaleAll(note.overtones);
      break;
    case Part::Resonances:
      scaleAll(note.resonances);
      break;
    case Part::Noise:
      scaleAll(note.noise.bands);
      break;
    case Part::Background:
      note.background = withGain(std::move(note.background), gain);
      break;
  }
  return note;
}

/// A right channel's curve counts unless it is tied to the left's.
template <typename Partial>
Index pointCountOfPartials(const std::vector<Partial>& left, std::span<const PartialCurves> right) {
  Index count = 0;
  for (std::size_t i = 0; i < left.size(); ++i) {
    count += left[i].level.size() + left[i].phase.size();
    if (i < right.size()) {
      count += gainBetween(left[i].level, right[i].level) ? 0 : right[i].level.size();
      count += turnBetween(left[i].phase, right[i].phase) ? 0 : right[i].phase.size();
    }
  }
  return count;
}

Index pointCountOfNoise(const Noise& left, std::span<const ChannelNoise> right) {
  Index count = 0;
  for (std::size_t i = 0; i < left.bands.size(); ++i) {
    count += left.bands[i].level.size();
    count +=
        i < right.size() && !gainBetween(left.bands[i].level, right[i].level) ? right[i].level.size() : 0;
  }
  return count;
}

Index pointCountOfBackground(const Background& background) {
  return pointCountOfPartials(background.rumble, {}) + pointCountOfNoise(background.hiss, {});
}

}  // namespace

Note withMix(Note note, const Mix& mix) {
  if (mix == Mix()) {
    return note;
  }
  return withEachSide(std::move(note),
                      [&](Note channel, Side) { return withMixInChannel(std::move(channel), mix); });
}

bool hasPart(const Note& note, Part part) {
  return pointCountOf(note, part) > 0;
}

Index pointCountOf(const Note& note, Part part) {
  static const ChannelParts kNone;
  const ChannelParts& right = note.right ? *note.right : kNone;
  switch (part) {
    case Part::Overtones:
      return pointCountOfPartials(note.overtones, right.overtones);
    case Part::Resonances:
      return pointCountOfPartials(note.resonances, right.resonances);
    case Part::Noise:
      return pointCountOfNoise(note.noise, right.noise);
    case Part::Background:
      return pointCountOfBackground(note.background) + pointCountOfBackground(right.background);
    case Part::Cycle:
      break;
  }
  return note.amplitude.size() + (note.lowerAmplitude ? note.lowerAmplitude->size() : 0) +
         note.frequency.size() + note.cyclePoints.size();
}

Note withPartLevel(Note note, Part part, Decibels level) {
  if (level == partLevelOf(note, part)) {
    return note;
  }
  return withEachSide(std::move(note), [&](Note channel, Side) {
    return withPartLevelInChannel(std::move(channel), part, level);
  });
}

Note withPartOf(Note taker, const Note& giver, Part part) {
  const auto take = [&](auto Note::* left, auto ChannelParts::* right) {
    taker.*left = giver.*left;
    if (taker.right) {
      (*taker.right).*right = partsOf(giver, Side::Right).*right;
    }
  };
  switch (part) {
    case Part::Cycle:
      take(&Note::cycle, &ChannelParts::harmonics);
      return withCyclePointsOf(std::move(taker), giver);
    case Part::Overtones:
      take(&Note::overtones, &ChannelParts::overtones);
      break;
    case Part::Resonances:
      take(&Note::resonances, &ChannelParts::resonances);
      break;
    case Part::Noise:
      take(&Note::noise, &ChannelParts::noise);
      break;
    case Part::Background:
      take(&Note::background, &ChannelParts::background);
      break;
  }
  return taker;
}

std::vector<PartialId> partialsOf(const Note& note) {
  const PartLayout layout(note);
  std::vector<PartialId> ids(layout.partials());
  for (Index i = 0; i < layout.partials(); ++i) {
    ids[i] = layout.partialAt(i);
  }
  return ids;
}

Hertz frequencyOf(const Note& note, PartialId id) {
  return id.resonance ? note.resonances.at(id.index).frequency
                      : note.overtones.at(id.index).ratio * note.cycle.frequency;
}

Note withResonance(Note note, Hertz frequency, double share, Seconds decay) {
  const TimeRange onset = onsetOf(note);
  const Note mono = foldedNote(note);
  const auto first = std::ranges::find(mono.overtones, 1, &Overtone::harmonic);
  const double plain = mono.cycle.harmonics.empty() ? 1 : mono.cycle.harmonics.front().level;
  const double level = share * (first == mono.overtones.end() ? plain : first->level.valueAt(onset.end));
  std::vector<Point> points;
  for (const auto& [time, value] :
       {std::pair(0.0, 1.0), std::pair(0.2, 0.4), std::pair(0.5, 0.1), std::pair(1.0, 0.0)}) {
    points.push_back({onset.start + time * decay, value * level, points.empty()});
  }
  note.resonances.push_back({frequency, Curve(std::move(points)), Curve::constant(-kPi / 2)});
  if (note.right) {
    note.right->resonances.push_back({note.resonances.back().level, note.resonances.back().phase});
  }
  return note;
}

Note withGuitarBody(Note note) {
  for (const auto& [frequency, share] :
       {std::pair(103.0, 1.0), std::pair(195.0, 0.5), std::pair(385.0, 0.25)}) {
    note = withResonance(std::move(note), frequency, 0.2 * share, 0.2);
  }
  return note;
}

Note withoutResonance(Note note, Index index) {
  note.resonances.erase(note.resonances.begin() + index);
  if (note.right && index < std::ssize(note.right->resonances)) {
    note.right->resonances.erase(note.right->resonances.begin() + index);
  }
  return note;
}

std::optional<double> inharmonicityOf(const Note& note) {
  constexpr Seconds kInharmonicityStretch = 0.5;
  // (ratio / k)² is a straight line in k². The median of the pairs' slopes ignores stray partials.
  std::vector<Weighted> slopes;
  const std::span overtones =
      std::span(note.overtones).first(std::min<std::size_t>(note.overtones.size(), 30));
  // The phases count too, over one stretch for all: where the frequency curve bends, the ratios alone
  // mislead.
  const Seconds start = note.amplitude.empty() ? 0 : peakPointOf(note.amplitude).time;
  const Seconds end = start + kInharmonicityStretch;
  const Cycles cycles = note.cyclesAt(end) - note.cyclesAt(start);
  const auto stretchOf = [&](const Overtone& overtone) {
    const Cycles extra = (overtone.phase.valueAt(end) - overtone.phase.valueAt(start)) / kTwoPi;
    return square((overtone.ratio + extra / cycles) / overtone.harmonic);
  };
  for (const Overtone& low : overtones) {
    for (const Overtone& high : overtones) {
      const double weight = std::sqrt(std::abs(peakValueOf(low.level) * peakValueOf(high.level)));
      const double apart = square(high.harmonic) - square(low.harmonic);
      if (apart > 0 && weight > 0) {
        slopes.push_back({(stretchOf(high) - stretchOf(low)) / apart, weight * std::sqrt(apart)});
      }
    }
  }
  return slopes.size() < 3 ? std::nullopt : std::optional(std::max(0.0, weightedMedian(std::move(slopes))));
}

}  // namespace wavematch
