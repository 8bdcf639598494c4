#include "core/adjust/morph/partial_mix.h"

#include <numeric>

#include "core/dsp/parallel.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"

namespace wavematch {
namespace {

struct MixedPartial {
  int harmonic = 0;
  double rate = 0;
  std::vector<PartialCurves> channels{};
};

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

void setPartials(std::span<Note> channels, std::span<const PartialPair> pairs, const PartialMix& mix) {
  std::vector<MixedPartial> lines(pairs.size());
  forEachInParallel(std::ssize(pairs), [&](Index i) {
    PhaseMix phases(pairs[i], mix, channels.front());
    lines[i] = {pairs[i].harmonic, phases.rate()};
    for (std::size_t side = 0; side < channels.size(); ++side) {
      lines[i].channels.push_back(
          {levelBetween(pairs[i].levels[side], *mix.amount, *mix.vibrato), phases.phaseOn(side)});
    }
  });
  // A silent overtone stays while it keeps its harmonic of the cycle silent.
  std::erase_if(lines, [&](const MixedPartial& line) {
    return mix.amount->least() == 1 && std::ranges::all_of(line.channels, isSilentThroughout) &&
           std::ranges::count(mix.other->overtones, line.harmonic, &Overtone::harmonic) == 0;
  });
  for (std::size_t side = 0; side < channels.size(); ++side) {
    Note& channel = channels[side];
    channel.overtones.clear();
    channel.resonances.clear();
    for (const MixedPartial& line : lines) {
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
