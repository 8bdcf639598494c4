#include "core/adjust/morph/thinning.h"

#include "core/adjust/morph/amount.h"
#include "core/dsp/parallel.h"
#include "core/dsp/statistics.h"
#include "core/model/edits/splicing.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

constexpr int kMostRefinements = 32;
// A partial may miss by this share of its level, or by so many radians.
constexpr double kStrayOfLoudPartial = 0.02;
constexpr double kStrayOfFaintPartial = 0.3;
constexpr double kLoudPartial = 0.3;  // Of the cycle's RMS. The stray doubles with every 12 dB under it.

Curve thinned(const Curve& curve, const std::function<double(const Point&)>& strayAt) {
  if (curve.size() <= 2) {
    return curve;
  }
  const std::vector<Seconds> own = pointTimesOf(curve);
  CurveTarget target{mergedTimes(own, timesWithin(curve, {own.front(), own.back()}))};
  target.values = curve.sampled(target.times);
  for (std::size_t i = 0; i < target.times.size(); ++i) {
    target.strays.push_back(strayAt({target.times[i], target.values[i]}));
  }
  std::vector<Point> locked;
  std::ranges::copy_if(curve.points(), std::back_inserter(locked), &Point::locked);
  return curveAlong(target, Curve(std::move(locked)), CurveShape::Linear);
}

}  // namespace

Curve curveAlong(const CurveTarget& target, const Curve& own, CurveShape shape) {
  std::vector<Index> chosen{0, std::ssize(target.times) - 1};
  std::vector<bool> locked(target.times.size());
  for (const Point& point : own.points()) {
    chosen.push_back(std::ranges::upper_bound(target.times, point.time) - target.times.begin() - 1);
    locked[chosen.back()] = point.locked;
  }
  Curve curve;
  for (int round = 0; round < kMostRefinements && std::ssize(chosen) > curve.size(); ++round) {
    std::ranges::sort(chosen);
    chosen.erase(std::ranges::unique(chosen).begin(), chosen.end());
    std::vector<Point> points(chosen.size());
    std::ranges::transform(chosen, points.begin(),
                           [&](Index i) { return Point{target.times[i], target.values[i], locked[i]}; });
    curve = Curve(std::move(points), shape);
    std::vector<double> misses = curve.sampled(target.times);
    for (std::size_t i = 0; i < misses.size(); ++i) {
      misses[i] = std::abs(misses[i] - target.values[i]) / target.strays[i];
    }
    for (Index piece = 1; piece < curve.size(); ++piece) {
      const auto within = std::span(misses).subspan(chosen[piece - 1], chosen[piece] - chosen[piece - 1]);
      if (const auto worst = std::ranges::max_element(within); *worst > 1) {
        chosen.push_back(chosen[piece - 1] + (worst - within.begin()));
      }
    }
  }
  return curve;
}

Note withPointsThinned(Note channel) {
  const double loud = kLoudPartial * rmsOf(channel.cycle.harmonics) + 1e-100;
  std::vector<std::pair<Curve*, Curve*>> curves;
  forEachPartial(channel, [&](auto& partial, Index) { curves.emplace_back(&partial.level, &partial.phase); });
  forEachInParallel(std::ssize(curves), [&](Index i) {
    const auto [level, phase] = curves[i];
    const auto strayOf = [loud](double value) {
      return std::clamp(kStrayOfLoudPartial * std::sqrt(loud / (std::abs(value) + 1e-100)),
                        kStrayOfLoudPartial, kStrayOfFaintPartial);
    };
    std::vector<double> sizes(level->size());
    std::ranges::transform(level->points(), sizes.begin(),
                           [](const Point& point) { return std::abs(point.value); });
    const double usual = median(std::move(sizes)) + 1e-100;
    *phase = thinned(*phase, [&](const Point& point) { return strayOf(level->valueAt(point.time)); });
    *level = thinned(*level, [&](const Point& point) {
      return strayOf(point.value) * std::max(std::abs(point.value), usual / 4);
    });
  });
  return channel;
}

}  // namespace wavematch
