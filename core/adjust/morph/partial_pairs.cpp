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

/// The phase curves of one partial of a morph.
class PhaseMix {
 public:
  PhaseMix(const PartialPair& pair, const PartialMix& mix, const Note& morph)
      : pair_(&pair),
        mix_(&mix),
        unit_(pair.harmonic > 0 ? morph.cycle.frequency : 1),
        rate_(std::lerp(pair.ownRate, pair.otherRate, mix.amount->least())),
        pivot_(mix.amount->fullestNear(mix.pivot)),
        carried_(carriedBy(morph, rate_)) {}

  double rate() const { return rate_; }

  /// Call it for the left channel first.
  Curve phaseOn(std::size_t side) {
    const PhasePair& phases = pair_->phases[side];
    const Amount& amount = *mix_->amount;
    const std::optional<Trace> swing = mix_->vibrato->changeOf(phases.swings, amount);
    if (!swing && amount.most() == 0) {
      return phases.own;
    }
    std::vector<Seconds> times = mergedTimes(timesOfMix(phases.own, phases.other, amount, {}),
                                             std::array{0.0, pivot_, mix_->own->duration()});
    if (swing) {
      times = mergedTimes(times, mix_->vibrato->times());
    }
    const std::vector<double> amounts = amount.along(times);
    std::vector<Radians> values = travelled(side, times, amounts);
    turnWithAmount(
        values, times, amount,
        missAtPivot(phases, values[std::ranges::upper_bound(times, pivot_) - times.begin() - 1], side),
        unit_ * rate_ * (ratioOfCents(kUnheardBend) - 1));
    for (std::size_t i = 0; swing && i < times.size(); ++i) {
      values[i] += swing->at(times[i]);
    }
    return curveInPlaceOf(phases.own, times, values);
  }

 private:
  /// How far a partial at `rate` has run ahead of its harmonic by the pivot.
  Radians carriedBy(const Note& note, double rate) const {
    return kTwoPi * (pair_->harmonic > 0 ? (rate - pair_->harmonic) * note.cyclesAt(pivot_) : rate * pivot_);
  }

  /// Its frequency lies between the two. A partial slips in phase where it dips, and that must not be heard
  /// where the other note fills the dip. So each note's wavering counts by its share of the level.
  std::vector<Radians> travelled(std::size_t side, const std::vector<Seconds>& times,
                                 const std::vector<double>& amounts) const {
    const PhasePair& phases = pair_->phases[side];
    std::vector<Seconds> middles(times.size());
    std::adjacent_difference(times.begin(), times.end(), middles.begin(),
                             [](Seconds a, Seconds b) { return std::midpoint(a, b); });
    const std::vector<double> shares = sharesOfOther(pair_->levels[side], *mix_->amount, middles);
    const std::vector<Radians> other = phases.other.sampled(times);
    std::vector<Radians> values = phases.own.sampled(times);
    const Hertz apart = unit_ * (pair_->otherRate - pair_->ownRate) + phases.detuning;
    const Hertz inRate = unit_ * (rate_ - pair_->ownRate);
    std::vector<Radians> steps(times.size());
    for (std::size_t i = 1; i < times.size(); ++i) {
      const Radians perHertz = kTwoPi * (times[i] - times[i - 1]);
      steps[i] =
          shares[i] * (other[i] - other[i - 1] - values[i] + values[i - 1] - perHertz * phases.detuning) +
          perHertz * (std::midpoint(amounts[i - 1], amounts[i]) * apart - inRate);
    }
    std::ranges::transform(values, closedSumOf(std::move(steps), times, amounts, kTwoPi), values.begin(),
                           std::plus());
    return values;
  }

  /// Both channels go the same way round, or the partial would cancel in mono.
  Radians missAtPivot(const PhasePair& phases, Radians reached, std::size_t side) {
    const Radians own = phases.own.valueAt(pivot_) + carriedBy(*mix_->own, pair_->ownRate);
    const Radians other = phases.other.valueAt(pivot_) + carriedBy(*mix_->other, pair_->otherRate);
    gap_ = unwrappedNear(side == 0 ? 0 : gap_, other - own);
    miss_ = unwrappedNear(side == 0 ? 0 : miss_, own + mix_->amount->most() * gap_ - reached - carried_);
    return miss_;
  }

  const PartialPair* pair_;
  const PartialMix* mix_;
  Hertz unit_;
  double rate_;
  Seconds pivot_;
  Radians carried_;
  Radians gap_ = 0;
  Radians miss_ = 0;
};

bool isSilentThroughout(const PartialCurves& curves) {
  return std::ranges::all_of(curves.level.points(), [](const Point& point) { return point.value == 0; });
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

void setPartials(std::span<Note> channels, std::span<const PartialPair> pairs, const PartialMix& mix) {
  std::vector<Line> lines(pairs.size());
  forEachInParallel(std::ssize(pairs), [&](Index i) {
    PhaseMix phases(pairs[i], mix, channels.front());
    lines[i] = {pairs[i].harmonic, phases.rate()};
    for (std::size_t side = 0; side < channels.size(); ++side) {
      lines[i].channels.push_back(
          {levelBetween(pairs[i].levels[side], *mix.amount, *mix.vibrato), phases.phaseOn(side)});
    }
  });
  // A silent overtone stays while it keeps its harmonic of the cycle silent.
  std::erase_if(lines, [&](const Line& line) {
    return mix.amount->least() == 1 && std::ranges::all_of(line.channels, isSilentThroughout) &&
           std::ranges::count(mix.other->overtones, line.harmonic, &Overtone::harmonic) == 0;
  });
  for (std::size_t side = 0; side < channels.size(); ++side) {
    Note& channel = channels[side];
    channel.overtones.clear();
    channel.resonances.clear();
    for (const Line& line : lines) {
      const auto& [level, phase] = line.channels[side];
      if (line.harmonic > 0) {
        channel.overtones.push_back({line.harmonic, line.rate, level, phase});
      } else {
        channel.resonances.push_back({line.rate, level, phase});
      }
    }
  }
}

}  // namespace wavematch
