#include "core/model/edits/levelling.h"

#include <numeric>

#include "core/model/curve_points.h"
#include "core/model/edits/splicing.h"
#include "core/model/level_curves.h"
#include "core/model/outline.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Index kProbesOfHalf = 24;
constexpr Index kProbesOfMean = 128;
constexpr double kFaintestHalf = 1e-4;  // Of the power of both.
constexpr Seconds kSwellSpan = 0.5;     // To each side. What is slower is a swell.
constexpr Seconds kStepOfSwell = 0.02;
constexpr Seconds kStepOfEvening = 0.1;
constexpr Seconds kWayToEven = 0.2;

/// The level without its steady rise or fall over the walk.
Curve withoutTilt(const Curve& level, const SteadyWalk& walk) {
  const TimeRange range = walk.range();
  const std::vector<double> probes = level.sampled(probesOver(range, 2 * kProbesOfHalf));
  const auto half = probes.begin() + kProbesOfHalf;
  const double early = std::inner_product(probes.begin(), half, probes.begin(), 0.0);
  const double late = std::inner_product(half, probes.end(), half, 0.0);
  if (early == late) {
    return level;
  }
  const double least = kFaintestHalf * (early + late);
  const double nepersInSecond = std::log((late + least) / (early + least)) / range.length();
  std::vector<Point> gains;
  for (const Seconds time : {range.start, walk.entry(), range.end}) {
    gains.push_back({time, std::min(kMostLevellingRise, nepersInSecond * (walk.entry() - time))});
  }
  return withCourseOfGain(level, Curve(std::move(gains)));
}

/// In nepers, by a straight line through the levels around `time` (Cleveland 1979).
double swellAt(const Note& note, TimeRange range, Seconds time) {
  const TimeRange around{std::max(range.start, time - kSwellSpan), std::min(range.end, time + kSwellSpan)};
  const std::vector<Seconds> times = probesOver(around, 2 + nearestWhole(around.length() / kStepOfSwell));
  const std::vector<double> levels = levelsOf(note, times);
  std::array<double, 3> moments{};
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Seconds away = times[i] - time;
    const double weight = square(std::cos(kPi / 2 * away / kSwellSpan));
    const double nepers = std::log(std::max(levels[i], 1e-9));
    moments = {moments[0] + weight, moments[1] + weight * away, moments[2] + weight * square(away)};
    sums = {sums[0] + weight * nepers, sums[1] + weight * nepers * away};
  }
  return (moments[2] * sums[0] - moments[1] * sums[1]) / (moments[0] * moments[2] - square(moments[1]));
}

/// The frequency curve without its steady rise or fall over the walk. Only its slopes there count.
Curve withoutGlide(const Note& note, const SteadyWalk& walk) {
  const TimeRange range = walk.range();
  const Seconds middle = std::midpoint(range.start, range.end);
  const double glide =
      2 * std::log(meanPitchOver(note, {middle, range.end}) / meanPitchOver(note, {range.start, middle})) /
      range.length();
  std::vector<Point> points;
  for (const Seconds time : timesWithin(note.frequency, range)) {
    const Point before = points.empty() ? Point{time, 0} : points.back();
    const double ratio = std::exp(glide * (middle - std::midpoint(before.time, time)));
    points.push_back({time, before.value + ratio * (note.cyclesAt(time) - note.cyclesAt(before.time))});
  }
  return Curve(std::move(points), note.frequency.shape());
}

Note withGainsOfAmplitude(Note note, std::vector<Point> nepers) {
  const Curve course(std::move(nepers));
  changeAmplitude(note, [&course](const Curve& curve) { return withCourseOfGain(curve, course); });
  return note;
}

}  // namespace

Note levelled(const Note& note, const SteadyWalk& walk) {
  Note level = withEachSide(note, [&](Note channel, Side) {
    changeLevels(channel, [&](const Curve& curve) { return withoutTilt(curve, walk); });
    return channel;
  });
  level.frequency = withoutGlide(note, walk);
  const double wanted = swellAt(level, walk.range(), walk.entry());
  std::vector<Point> gains;
  for (const Seconds turn : walk.turns()) {
    gains.push_back({turn, std::min(kMostLevellingRise, wanted - swellAt(level, walk.range(), turn))});
  }
  return withGainsOfAmplitude(std::move(level), std::move(gains));
}

Note withoutSwells(Note note, TimeRange range) {
  const Index steps = std::max<Index>(1, nearestWhole(range.length() / kStepOfEvening));
  std::vector<Point> gains(steps + 1);
  double mean = 0;
  for (Index i = 0; i <= steps; ++i) {
    const Seconds time = std::lerp(range.start, range.end, static_cast<double>(i) / steps);
    gains[i] = {time, swellAt(note, range, time)};
    mean += gains[i].value / gains.size();
  }
  for (Point& gain : gains) {
    gain.value = std::min(kMostLevellingRise, mean - gain.value);
  }
  gains.insert(gains.begin(), {range.start - kWayToEven, 0});
  gains.push_back({range.end + kWayToEven, 0});
  return withGainsOfAmplitude(std::move(note), std::move(gains));
}

double meanLevelOver(const Note& note, TimeRange range) {
  const std::vector<double> levels = levelsOf(note, probesOver(range, kProbesOfMean));
  return std::sqrt(std::inner_product(levels.begin(), levels.end(), levels.begin(), 0.0) / kProbesOfMean);
}

Note withMeanLevel(Note note, TimeRange range, double level) {
  const double present = meanLevelOver(note, range);
  if (present == 0 || level == 0) {
    return note;
  }
  const double nepers = std::clamp(std::log(level / present), -kMostLevellingRise, kMostLevellingRise);
  return withGainsOfAmplitude(std::move(note), {{range.start - kWayToEven, 0},
                                                {range.start, nepers},
                                                {range.end, nepers},
                                                {range.end + kWayToEven, 0}});
}

}  // namespace wavematch
