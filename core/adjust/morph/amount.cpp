#include "core/adjust/morph/amount.h"

#include <numeric>

namespace wavematch {
namespace {

constexpr double kLargestStepOfAmount = 1.0 / 32;
constexpr Seconds kNearestTimes = 1e-5;

}  // namespace

Amount::Amount(const Curve& curve, Seconds duration) {
  std::vector<Point> points = pointsWithTimes(curve, std::array{0.0, duration});
  std::erase_if(points, [duration](const Point& point) {
    return point.time < -kNearestTimes || point.time > duration + kNearestTimes;
  });
  curve_ = mapped(Curve(std::move(points)), [](double value) { return std::clamp(value, 0.0, 1.0); });
  const auto [lowest, highest] = std::ranges::minmax(curve_.points(), {}, &Point::value);
  least_ = lowest.value;
  most_ = highest.value;
  for (Index i = 1; i < curve_.size(); ++i) {
    const double change = std::abs(curve_[i].value - curve_[i - 1].value);
    steepest_ = std::max(steepest_, change / (curve_[i].time - curve_[i - 1].time));
    const Index steps = nearestWhole(std::ceil(change / kLargestStepOfAmount));
    for (Index step = 0; steps > 0 && step <= steps; ++step) {
      times_.push_back(std::lerp(curve_[i - 1].time, curve_[i].time, static_cast<double>(step) / steps));
    }
  }
  times_ = mergedTimes(times_, {});
}

Seconds Amount::fullestNear(Seconds wanted) const {
  const auto rank = [wanted](const Point& point) {
    return std::pair(point.value, -std::abs(point.time - wanted));
  };
  return at(wanted) == most_ ? wanted : std::ranges::max(curve_.points(), {}, rank).time;
}

Curve amountWithin(const Curve& amount, const Region& region) {
  if (region.isWhole() || region.times().empty()) {
    return region.isWhole() ? amount : Curve::constant(0);
  }
  return withValues(
      Curve(pointsWithTimes(amount, region.corners(amount.size() > 1 ? Region::kUsualStepsOfFade : 1))),
      [&](const Point& point) { return point.value * region.weightAt(point.time); });
}

double levelBetween(double from, double to, double amount, double floor) {
  if (amount == 0 || amount == 1) {
    return amount == 0 ? from : to;
  }
  return std::max(0.0, (from + floor) * std::pow((to + floor) / (from + floor), amount) - floor);
}

std::vector<Seconds> mergedTimes(std::span<const Seconds> first, std::span<const Seconds> second) {
  std::vector<Seconds> times(first.size() + second.size());
  std::ranges::merge(first, second, times.begin());
  const auto repeats =
      std::ranges::unique(times, [](Seconds a, Seconds b) { return std::abs(b - a) < kNearestTimes; });
  times.erase(repeats.begin(), repeats.end());
  return times;
}

std::vector<double> closedSumOf(std::vector<double> steps, std::span<const Seconds> times,
                                std::span<const double> amounts, double turn) {
  std::vector<double> sums = std::move(steps);
  std::vector<Seconds> travelled(sums.size());
  std::size_t start = 0;
  for (std::size_t i = 1; i < sums.size(); ++i) {
    sums[i] += sums[i - 1];
    travelled[i] = travelled[i - 1] + std::midpoint(amounts[i - 1], amounts[i]) * (times[i] - times[i - 1]);
    if (amounts[i] > 0) {
      continue;
    }
    const double over = turn > 0 ? turn * wrapped(sums[i] / turn) : sums[i];
    const Seconds whole = travelled[i] - travelled[start];
    for (std::size_t j = start; j <= i; ++j) {
      // A stretch that begins with the note is tied at its end alone.
      sums[j] -= over * (amounts[start] > 0 ? 1 : (travelled[j] - travelled[start]) / (whole + 1e-300));
    }
    start = i;
  }
  return sums;
}

void turnWithAmount(std::span<Radians> phases, std::span<const Seconds> times, const Amount& amount,
                    Radians miss, Hertz bend) {
  if (amount.most() == 0) {
    return;
  }
  const Radians widest = kTwoPi * bend * amount.most() / (amount.steepest() + 1e-100);
  for (std::size_t i = 0; i < phases.size(); ++i) {
    phases[i] +=
        amount.least() > 0 ? miss : std::clamp(miss, -widest, widest) * amount.at(times[i]) / amount.most();
  }
}

}  // namespace wavematch
