#include "core/adjust/morph/level_pair.h"

#include "core/adjust/morph/layer_powers.h"
#include "core/adjust/swing_curves.h"

namespace wavematch {
namespace {

constexpr double kStepOfGap = 0.8;  // In nepers, like the next.
constexpr double kWidestGap = 4.6;  // A partial that one note lacks would else be gone at once.

// Of the louder of the two levels. A spike that the slow course has missed must not be raised with it.
constexpr double kMostOvershoot = 1.5;

/// What each of the two levels adds to the morph's.
std::pair<double, double> termsOf(double own, double other, double gap, double amount) {
  return {own == 0 ? 0 : (1 - amount) * std::abs(own) * std::exp(amount * gap),
          other == 0 ? 0 : amount * std::abs(other) * std::exp((amount - 1) * gap)};
}

}  // namespace

void LevelPair::setGap(Trace nepers) {
  gap = std::move(nepers);
  timesOfGap.clear();
  for (Index i = 1, last = 0; i < gap.size(); ++i) {
    if (std::abs(gap[i] - gap[last]) > kStepOfGap) {
      timesOfGap.push_back(i * Trace::kStep);
      last = i;
    }
  }
}

Trace gapBetween(const Curve& own, const Curve& other, const FamilyGap& family, double floor,
                 Seconds duration) {
  const Trace from = nepersOfPowers(slowPowersOf(own, duration), floor);
  Trace gap = nepersOfPowers(slowPowersOf(other, duration), floor);
  for (Index i = 0; i < gap.size(); ++i) {
    gap[i] = family.presence[i] * std::clamp(gap[i] - from[i] - family.nepers[i], -kWidestGap, kWidestGap);
  }
  return slowly(gap);
}

std::vector<Seconds> timesOfMix(const Curve& own, const Curve& other, const Amount& amount,
                                std::span<const Seconds> between) {
  const auto where = [&](std::vector<Seconds> times, auto wanted) {
    if (amount.least() == 0 || amount.most() == 1) {
      std::erase_if(times, [&](Seconds time) { return !wanted(amount.at(time)); });
    }
    return times;
  };
  const std::vector<Seconds> times = mergedTimes(
      mergedTimes(where(pointTimesOf(own), [](double share) { return share < 1; }),
                  where(pointTimesOf(other), [](double share) { return share > 0; })),
      mergedTimes(
          where({between.begin(), between.end()}, [](double share) { return share > 0 && share < 1; }),
          amount.times()));
  return times.empty() ? std::vector{0.0} : times;
}

std::vector<double> sharesOfOther(const LevelPair& pair, const Amount& amount,
                                  std::span<const Seconds> times) {
  const std::vector<double> own = pair.own.sampled(times);
  const std::vector<double> other = pair.other.sampled(times);
  std::vector<double> shares = amount.along(times);
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double first = (1 - shares[i]) * std::abs(own[i]) * std::exp(pair.gap.at(times[i]));
    const double second = shares[i] * std::abs(other[i]);
    shares[i] = first + second > 0 ? second / (first + second) : shares[i];
  }
  return shares;
}

Curve levelBetween(const LevelPair& pair, const Amount& amount, const VibratoMix& vibrato) {
  const std::optional<Trace> swing = vibrato.changeOf(pair.swings, amount);
  if (!swing && (amount.most() == 0 || amount.least() == 1)) {
    return amount.most() == 0 ? pair.own : pair.other;
  }
  std::vector<Seconds> times = timesOfMix(pair.own, pair.other, amount, pair.timesOfGap);
  if (swing) {
    times = mergedTimes(times, vibrato.times());
  }
  const std::vector<double> amounts = amount.along(times);
  const std::vector<double> other = pair.other.sampled(times);
  std::vector<double> levels = pair.own.sampled(times);
  for (std::size_t i = 0; i < times.size(); ++i) {
    const auto [first, second] = termsOf(levels[i], other[i], pair.gap.at(times[i]), amounts[i]);
    double level =
        std::min(first + second, kMostOvershoot * std::max(std::abs(levels[i]), std::abs(other[i])));
    if (swing) {
      level *= std::exp(std::clamp(swing->at(times[i]), -kWidestLevelSwing, kWidestLevelSwing));
    }
    levels[i] = limitedLevel(levels[i] < 0 ? -level : level);
  }
  return curveInPlaceOf(pair.own, times, levels);
}

Curve curveInPlaceOf(const Curve& own, std::span<const Seconds> times, std::span<const double> values) {
  std::vector<Point> points(times.size());
  std::ranges::transform(times, values, points.begin(),
                         [](Seconds time, double value) { return Point{time, value}; });
  for (const Point& point : own.points()) {
    if (point.locked) {
      const Index after = std::ranges::upper_bound(times, point.time) - times.begin();
      points[std::max<Index>(0, after - 1)].locked = true;
    }
  }
  return Curve(std::move(points), own.size() > 2 ? own.shape() : CurveShape::Linear);
}

}  // namespace wavematch
