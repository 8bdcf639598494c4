#include "core/instrument/phase_lock.h"

namespace wavematch {
namespace {

constexpr double kWidestPair = 1.25;  // Of their frequencies. A piano's upper partials are stretched so far.
// Against its partner, a harmonic counts as no fainter than this. So one that only one note has comes in
// evenly, and no step of a controller moves it by over half a decibel.
constexpr double kFaintestPartner = 1e-3;
// Under these shares of the other, a note loses its say in the spectrum, and a harmonic its say in the phase.
constexpr double kFadedNote = 0.1;
constexpr double kFadedHarmonic = 0.03;
constexpr double kLargestMorphMakeUp = 16;

/// The share of the second, once each has been given more or less say.
double shareBySay(double share, double first, double second) {
  const double whole = std::lerp(first, second, share);
  return whole > 0 ? share * second / whole : share;
}

/// It grows as the first fades out beside the second, and the other way round.
double shareByLevels(double share, double first, double second, double faded) {
  return shareBySay(share, first < faded * second ? first / (faded * second) : 1,
                    second < faded * first ? second / (faded * first) : 1);
}

double levelOfAll(std::span<const OvertoneStep> steps) {
  double power = 0;
  for (const OvertoneStep& step : steps) {
    power += square(step.level);
  }
  return std::sqrt(power);
}

/// The overtones of two strands on one side.
class OvertonePairs {
 public:
  /// Either index may be −1, where only one strand has the harmonic.
  struct Pair {
    Index first = -1;
    Index second = -1;

    bool hasPhases = false;  ///< Both are played.
  };

  OvertonePairs(Strand& first, Strand& second, Index side)
      : first_(first.readOvertones(side, rooms_[0])),
        second_(second.readOvertones(side, rooms_[1])),
        ofFirst_(first_.empty() ? std::span<const Index>() : first.note().course.overtoneOfHarmonic),
        ofSecond_(second_.empty() ? std::span<const Index>() : second.note().course.overtoneOfHarmonic),
        highest_(kernels::kFadeStart * first.source().instrument->sampleRate()) {}
  OvertonePairs(const OvertonePairs&) = delete;
  OvertonePairs& operator=(const OvertonePairs&) = delete;

  std::span<const OvertoneStep> first() const { return first_; }
  std::span<const OvertoneStep> second() const { return second_; }

  /// It leaves out a harmonic whose two lie too far apart to be one, or so high that they might alias, and
  /// one that neither plays.
  template <typename Visit>
  void forEach(Visit visit) const {
    for (std::size_t k = 0; k < std::max(ofFirst_.size(), ofSecond_.size()); ++k) {
      const Index one = k < ofFirst_.size() ? ofFirst_[k] : -1;
      const Index other = k < ofSecond_.size() ? ofSecond_[k] : -1;
      const bool playsOne = one >= 0 && !first_[one].leftOut;
      const bool playsOther = other >= 0 && !second_[other].leftOut;
      const Pair pair{one, other, playsOne && playsOther};
      if (pair.hasPhases ? canJoin(pair) : playsOne || playsOther) {
        visit(pair);
      }
    }
  }

 private:
  bool canJoin(Pair pair) const {
    const auto [low, high] = std::minmax(first_[pair.first].frequency, second_[pair.second].frequency);
    return high < kWidestPair * low && high < highest_;
  }

  std::array<std::array<OvertoneStep, kMostSteeredParts>, 2> rooms_;
  std::span<const OvertoneStep> first_;
  std::span<const OvertoneStep> second_;
  std::span<const Index> ofFirst_;
  std::span<const Index> ofSecond_;
  Hertz highest_;
};

/// Calls `visit` with an overtone and with its companions.
template <typename Visit>
void withCompanions(const Strand& strand, Index leader, Visit visit) {
  visit(leader);
  for (const TimbreCourse::Companion& companion : strand.note().course.companions) {
    if (companion.leader == leader) {
      visit(companion.overtone);
    }
  }
}

/// Gives both one pitch, so that the noise beside each harmonic stays beside it.
void pullPitches(Strand& first, Strand& second, double share) {
  if (!first.sounding() || !second.sounding()) {
    return;
  }
  const double ratio = second.voice().cyclesInStep() / first.voice().cyclesInStep();
  if (ratio < kWidestPair && ratio > 1 / kWidestPair) {
    const double pull = std::lerp(1.0, ratio, share);
    first.voice().pull(pull);
    second.voice().pull(pull / ratio);
  }
}

void lockSide(const OvertonePairs& pairs, Strand& first, Strand& second, Index side, double share) {
  pairs.forEach([&](OvertonePairs::Pair pair) {
    if (pair.hasPhases) {
      const OvertoneStep& one = pairs.first()[pair.first];
      const OvertoneStep& other = pairs.second()[pair.second];
      // What the last step failed to foresee is made up in this one.
      const Cycles gap = wrapped(other.phase - one.phase) + other.advance - one.advance;
      const double own = shareByLevels(share, one.level, other.level, kFadedHarmonic);
      withCompanions(first, pair.first, [&](Index i) { first.voice().shiftOverStep(side, i, own * gap); });
      withCompanions(second, pair.second,
                     [&](Index i) { second.voice().shiftOverStep(side, i, (own - 1) * gap); });
    }
  });
}

/// `first` and `second` are the weights of each strand's parts. `say` is the second's share of the spectrum.
void weighHarmonics(const OvertonePairs& pairs, double share, double say, std::span<float> first,
                    std::span<float> second) {
  const double wholeFirst = levelOfAll(pairs.first());
  const double wholeSecond = levelOfAll(pairs.second());
  if (wholeFirst == 0 || wholeSecond == 0 || share == 0 || share == 1) {
    std::ranges::fill(first.first(pairs.first().size()), static_cast<float>(1 - share));
    std::ranges::fill(second.first(pairs.second().size()), static_cast<float>(share));
    return;
  }
  const double lean = shareByLevels(say, wholeFirst, wholeSecond, kFadedNote);
  double powerFirst = 0;
  double powerSecond = 0;
  double power = 0;
  const auto setWeights = [&](OvertonePairs::Pair pair, auto change) {
    if (pair.first >= 0) {
      change(first[pair.first], 1 - share);
    }
    if (pair.second >= 0) {
      change(second[pair.second], share);
    }
  };
  pairs.forEach([&](OvertonePairs::Pair pair) {
    const double ownFirst = pair.first < 0 ? 0 : pairs.first()[pair.first].level / wholeFirst;
    const double ownSecond = pair.second < 0 ? 0 : pairs.second()[pair.second].level / wholeSecond;
    const double floor = std::max(kFaintestPartner * std::max(ownFirst, ownSecond), 1e-12);
    const double one = std::max(ownFirst, floor);
    const double other = std::max(ownSecond, floor);
    const double wanted = one * std::pow(other / one, lean);
    const double gain = wanted / std::lerp(one * wholeFirst, other * wholeSecond, share);
    setWeights(pair, [gain](float& weight, double part) { weight = static_cast<float>(gain * part); });
    powerFirst += square(ownFirst);
    powerSecond += square(ownSecond);
    power += square(wanted);
  });
  const double whole =
      std::lerp(wholeFirst * std::sqrt(powerFirst), wholeSecond * std::sqrt(powerSecond), share);
  const double makeUp = whole * std::min(kLargestMorphMakeUp, 1 / std::sqrt(power));
  pairs.forEach([&](OvertonePairs::Pair pair) {
    setWeights(pair, [makeUp](float& weight, double) { weight = static_cast<float>(weight * makeUp); });
  });
}

void weighCompanions(const Strand& strand, std::span<float> weights) {
  if (!weights.empty()) {
    for (const auto& [overtone, leader] : strand.note().course.companions) {
      weights[overtone] = weights[leader];
    }
  }
}

}  // namespace

void alignPhases(Strand& first, Strand& second, double share) {
  for (Index side = 0; side < std::min(first.voice().sides(), second.voice().sides()); ++side) {
    const OvertonePairs pairs(first, second, side);
    pairs.forEach([&](OvertonePairs::Pair pair) {
      if (pair.hasPhases) {
        const Cycles gap = wrapped(pairs.second()[pair.second].phase - pairs.first()[pair.first].phase);
        withCompanions(first, pair.first, [&](Index i) { first.voice().shiftAtOnce(side, i, share * gap); });
        withCompanions(second, pair.second,
                       [&](Index i) { second.voice().shiftAtOnce(side, i, (share - 1) * gap); });
      }
    });
  }
}

void lockPhases(Strand& first, Strand& second, double share) {
  for (Index side = 0; side < first.voice().sides(); ++side) {
    lockSide(OvertonePairs(first, second, side), first, second, side, share);
  }
}

void morphStrands(Strand& first, Strand& second, double share) {
  // A recording may end while it is still loud, and the other's timbre must not come back in a leap.
  const double say = shareBySay(share, first.lasting(), second.lasting());
  const double lean = shareByLevels(say, first.presentLevel(), second.presentLevel(), kFadedNote);
  pullPitches(first, second, lean);
  for (Index side = 0; side < first.voice().sides(); ++side) {
    const OvertonePairs pairs(first, second, side);
    lockSide(pairs, first, second, side, lean);
    const std::span<float> ofFirst = first.weigh(side, std::sin((1 - share) * kPi / 2));
    const std::span<float> ofSecond = second.weigh(side, std::sin(share * kPi / 2));
    weighHarmonics(pairs, share, say, ofFirst, ofSecond);
    weighCompanions(first, ofFirst);
    weighCompanions(second, ofSecond);
  }
}

double gainToMatch(Strand& first, Strand& second) {
  double wanted = 0;
  double present = 0;
  for (Index side = 0; side < first.voice().sides(); ++side) {
    const OvertonePairs pairs(first, second, side);
    wanted += square(levelOfAll(pairs.first()));
    present += square(levelOfAll(pairs.second()));
  }
  return present > 0 ? std::sqrt(wanted / present) : 1;
}

}  // namespace wavematch
