#include "core/model/layers.h"

#include <utility>

#include "core/dsp/statistics.h"

namespace wavematch {
namespace {

double peakLevelOf(const Curve& curve) {
  return std::ranges::max(curve.points(), {}, &Point::value).value;
}

/// Where the amplitude first reaches a tenth of its peak, and half of it.
TimeRange onsetOf(const Note& note) {
  const auto firstAt = [&](double share) {
    const double level = share * peakLevelOf(note.amplitude);
    Seconds time = 0;
    while (time < note.duration() && note.amplitude.valueAt(time) < level) {
      time += 0.001;
    }
    return time;
  };
  return {firstAt(0.1), firstAt(0.5)};
}

}  // namespace

Note withMix(Note note, const Mix& mix) {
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
  return note;
}

bool hasPart(const Note& note, Part part) {
  return pointCountOf(note, part) > 0;
}

Index pointCountOf(const Note& note, Part part) {
  Index count = 0;
  if (part == Part::Cycle) {
    for (const CurveId id : curvesOf(note)) {
      count += curveOf(note, id).size();
    }
  } else if (part == Part::Noise) {
    for (const NoiseBand& band : note.noise.bands) {
      count += band.level.size();
    }
  } else {
    for (const PartialId id : partialsOf(note)) {
      count += id.resonance == (part == Part::Resonances)
                   ? curveOf(note, levelCurveOf(id)).size() + curveOf(note, phaseCurveOf(id)).size()
                   : 0;
    }
  }
  return count;
}

Note withPartLevel(Note note, Part part, Decibels level) {
  const double gain =
      gainOfDecibels(level - std::exchange(note.partLevels.at(static_cast<std::size_t>(part)), level));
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
  }
  return note;
}

std::vector<PartialId> partialsOf(const Note& note) {
  std::vector<PartialId> ids;
  for (Index i = 0; i < std::ssize(note.overtones) + std::ssize(note.resonances); ++i) {
    const bool resonance = i >= std::ssize(note.overtones);
    ids.push_back({resonance, resonance ? i - std::ssize(note.overtones) : i});
  }
  return ids;
}

Hertz frequencyOf(const Note& note, PartialId id) {
  return id.resonance ? note.resonances.at(id.index).frequency
                      : note.overtones.at(id.index).ratio * note.cycle.frequency;
}

Note withResonance(Note note, Hertz frequency, double share, Seconds decay) {
  const TimeRange onset = onsetOf(note);
  const auto first = std::ranges::find(note.overtones, 1, &Overtone::harmonic);
  const double plain = note.cycle.harmonics.empty() ? 1 : note.cycle.harmonics.front().level;
  const double level = share * (first == note.overtones.end() ? plain : first->level.valueAt(onset.end));
  std::vector<Point> points;
  for (const auto& [time, value] :
       {std::pair(0.0, 1.0), std::pair(0.2, 0.4), std::pair(0.5, 0.1), std::pair(1.0, 0.0)}) {
    points.push_back({onset.start + time * decay, value * level, points.empty()});
  }
  note.resonances.push_back({frequency, Curve(std::move(points)), Curve::constant(-kPi / 2)});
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
  const Seconds start =
      note.amplitude.empty() ? 0 : std::ranges::max(note.amplitude.points(), {}, &Point::value).time;
  const Seconds end = start + kInharmonicityStretch;
  const Cycles cycles = note.cyclesAt(end) - note.cyclesAt(start);
  const auto stretchOf = [&](const Overtone& overtone) {
    const Cycles extra = (overtone.phase.valueAt(end) - overtone.phase.valueAt(start)) / kTwoPi;
    return square((overtone.ratio + extra / cycles) / overtone.harmonic);
  };
  for (const Overtone& low : overtones) {
    for (const Overtone& high : overtones) {
      const double weight = std::sqrt(std::abs(peakLevelOf(low.level) * peakLevelOf(high.level)));
      const double apart = square(high.harmonic) - square(low.harmonic);
      if (apart > 0 && weight > 0) {
        slopes.push_back({(stretchOf(high) - stretchOf(low)) / apart, weight * std::sqrt(apart)});
      }
    }
  }
  return slopes.size() < 3 ? std::nullopt : std::optional(std::max(0.0, weightedMedian(std::move(slopes))));
}

}  // namespace wavematch
