#include "core/adjust/morph/partial_pairs.h"

#include <numeric>

#include "core/adjust/morph/layer_powers.h"
#include "core/adjust/tone.h"
#include "core/dsp/parallel.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"

namespace wavematch {
namespace {

constexpr Cents kWidestGlide = 200;  // Resonances that lie further apart do not beat, and simply cross-fade.
constexpr int kMostSwingingHarmonics = 32;
constexpr Index kProbesOfPartial = 100;
constexpr double kFaintestFamily = 1000;  // Of the floor of one partial.

/// An overtone or a resonance, with its curves in each channel.
struct Line {
  int harmonic = 0;
  double rate = 0;
  std::vector<PartialCurves> channels{};
  double power = 0;
};

std::vector<Line> linesOf(const Note& note) {
  std::vector<Line> lines;
  lines.reserve(note.overtones.size() + note.resonances.size());
  for (const Overtone& overtone : note.overtones) {
    lines.push_back({overtone.harmonic, overtone.ratio});
  }
  for (const Resonance& resonance : note.resonances) {
    lines.push_back({0, resonance.frequency});
  }
  const std::vector<Seconds> times = probesOver({0, note.duration()}, kProbesOfPartial);
  const std::vector<double> gains = note.amplitude.sampled(times);
  for (const Side side : sidesOf(note)) {
    ChannelParts parts = partsOf(note, side);
    std::ranges::move(parts.resonances, std::back_inserter(parts.overtones));
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::vector<double> levels = parts.overtones[i].level.sampled(times);
      lines[i].power += std::transform_reduce(levels.begin(), levels.end(), gains.begin(), 0.0, std::plus(),
                                              [](double level, double gain) { return square(level * gain); });
      lines[i].channels.push_back(parts.overtones[i]);
    }
  }
  return lines;
}

/// The same sound, with an overtone for each harmonic that `partner` has one for.
Note withOvertonesOf(Note note, const Note& partner) {
  std::vector<int> numbers;
  for (const Overtone& overtone : partner.overtones) {
    if (std::ranges::count(note.overtones, overtone.harmonic, &Overtone::harmonic) +
            std::ranges::count(numbers, overtone.harmonic) ==
        0) {
      numbers.push_back(overtone.harmonic);
    }
  }
  return withEachSide(std::move(note), [&](Note channel, Side) {
    std::ranges::move(harmonicsAsOvertones(channel, numbers), std::back_inserter(channel.overtones));
    std::ranges::stable_sort(channel.overtones, {}, &Overtone::harmonic);
    return channel;
  });
}

/// For each of `own`, the index of its partner among `other`, or -1. The loudest choose first.
std::vector<Index> partnersOf(const std::vector<Line>& own, const std::vector<Line>& other) {
  std::vector<Index> order(own.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](Index i) { return own[i].power; });
  std::vector<Index> partners(own.size(), -1);
  std::vector<bool> taken(other.size());
  for (const Index i : order) {
    double best = -1;
    for (Index j = 0; j < std::ssize(other); ++j) {
      if (taken[j] || other[j].harmonic != own[i].harmonic) {
        continue;
      }
      const double merit =
          own[i].harmonic > 0
              ? other[j].power
              : kWidestGlide - std::abs(centsBetween(own[i].rate + 1e-9, other[j].rate + 1e-9));
      if (merit >= 0 && merit > best) {
        best = merit;
        partners[i] = j;
      }
    }
    if (partners[i] >= 0) {
      taken[partners[i]] = true;
    }
  }
  return partners;
}

/// A partial that only one note has is silent in the other, at the same frequency.
Line silenced(Line line) {
  for (PartialCurves& curves : line.channels) {
    curves.level = Curve::constant(0);
  }
  return line;
}

struct Couple {
  Line own;
  Line other;
  bool alone = false;
};

std::vector<Couple> couplesOf(const std::vector<Line>& own, const std::vector<Line>& other, bool travels) {
  const std::vector<Index> partners = partnersOf(own, other);
  std::vector<Couple> couples;
  couples.reserve(own.size() + other.size());
  for (std::size_t i = 0; i < own.size(); ++i) {
    couples.push_back(partners[i] < 0 ? Couple{own[i], silenced(own[i]), true}
                                      : Couple{own[i], other[partners[i]]});
  }
  for (Index j = 0; travels && j < std::ssize(other); ++j) {
    if (std::ranges::count(partners, j) == 0) {
      couples.push_back({silenced(other[j]), other[j], true});
    }
  }
  std::ranges::stable_sort(couples, {}, [](const Couple& couple) { return couple.own.harmonic; });
  return couples;
}

FamilyGap familyGapOf(const Note& own, const Note& other, double floor) {
  const auto slowPowersOfHarmonics = [](const Note& note) {
    return slowly(layerPowersOf(withEachSide(note, [](Note channel, Side) {
      channel.resonances.clear();
      channel.noise.bands.clear();
      return channel;
    })));
  };
  const Trace from = slowPowersOfHarmonics(own);
  const Trace to = slowPowersOfHarmonics(other);
  FamilyGap family{from, from};
  const double faint = square(kFaintestFamily * floor);
  for (Index i = 0; i < from.size(); ++i) {
    const double first = std::max(0.0, from[i]);
    const double second = std::max(0.0, to[i]);
    family.nepers[i] = std::log((second + faint) / (first + faint)) / 2;
    family.presence[i] = first / (first + faint) * second / (second + faint);
  }
  return family;
}

}  // namespace

std::vector<PartialPair> partialPairsOf(const Note& own, const Note& other, const VibratoPair& vibratos,
                                        bool travels, double floor) {
  const std::vector<Couple> couples = couplesOf(linesOf(travels ? withOvertonesOf(own, other) : own),
                                                linesOf(withOvertonesOf(other, own)), travels);
  const Seconds duration = own.duration();
  const FamilyGap family = familyGapOf(own, other, floor);
  const FamilyGap alike{Trace::of(duration, [](Seconds) { return 0.0; }),
                        Trace::of(duration, [](Seconds) { return 1.0; })};
  std::vector<PartialPair> pairs(couples.size());
  forEachInParallel(std::ssize(pairs), [&](Index i) {
    const auto& [from, to, alone] = couples[i];
    PartialPair& pair = pairs[i] = {from.harmonic, from.rate, to.rate};
    for (std::size_t side = 0; side < from.channels.size(); ++side) {
      const auto& [level, phase] = from.channels[side];
      const auto& [otherLevel, otherPhase] = to.channels[side];
      LevelPair& levels = pair.levels.emplace_back(LevelPair{level, otherLevel});
      PhasePair& phases = pair.phases.emplace_back(PhasePair{phase, otherPhase});
      if (travels && !alone) {
        levels.setGap(gapBetween(level, otherLevel, from.harmonic > 0 ? family : alike, floor, duration));
        phases.detuning = typicalDetuningOf(otherLevel, otherPhase, other, {0, duration}) -
                          typicalDetuningOf(level, phase, own, {0, duration});
      }
      if (!alone && from.harmonic > 0 && from.harmonic <= kMostSwingingHarmonics) {
        levels.swings = swingsOfLevels(level, otherLevel, vibratos, duration);
        phases.swings = swingsOfPhases(phase, otherPhase, vibratos, duration);
      }
    }
  });
  return pairs;
}

}  // namespace wavematch
