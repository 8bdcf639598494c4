#include "core/model/cycle_course.h"

#include <limits>

#include "core/model/common_ends.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

// Straight lines stand in for a level that is straight in decibels. A step of so many nepers strays by 1%.
constexpr double kStraightFall = 0.3;
constexpr double kMostStraightSteps = 24;
constexpr Index kHarmonicsOfPitch = 64;

/// The points' times, and enough between them that straight lines follow the levels.
std::vector<Seconds> timesAlongCycles(const Note& note) {
  std::vector<Seconds> times{note.cyclePoints[0].time};
  Harmonics before = soundingCycleAt(note, times.back());
  const double whole = rmsOf(before) + kFaintestCycleLevel;
  for (const CyclePoint& point : note.cyclePoints.points().subspan(1)) {
    Harmonics after = soundingCycleAt(note, point.time);
    double fall = 0;
    for (std::size_t k = 0; k < after.size(); ++k) {
      const auto [low, high] = std::minmax(before[k].level, after[k].level);
      // A faint harmonic may stray further.
      fall = std::max(fall, low > 0 ? std::log(high / low) * std::sqrt(std::sqrt(high / whole)) : 0);
    }
    const Index steps = nearestWhole(std::clamp(std::ceil(fall / kStraightFall), 1.0, kMostStraightSteps));
    for (Index step = 1, first = std::ssize(times) - 1; step <= steps; ++step) {
      if (const Seconds time = std::lerp(times[first], point.time, static_cast<double>(step) / steps);
          time > times.back()) {
        times.push_back(time);
      }
    }
    before = std::move(after);
  }
  return times;
}

}  // namespace

Index harmonicCountOf(const CyclePoints& points) {
  Index count = 0;
  for (const CyclePoint& point : points.points()) {
    count = std::max(count, std::ssize(point.harmonics));
  }
  return count;
}

Harmonics cycleAt(const CyclePoints& points, Seconds time) {
  const Index next = points.times().countUpTo(time);
  const CyclePoint& from = points[std::max<Index>(0, next - 1)];
  const CyclePoint& to = points[std::min(next, points.size() - 1)];
  const double share = &from == &to ? 0 : (time - from.time) / (to.time - from.time);
  Harmonics harmonics(harmonicCountOf(points));
  for (Index k = 0; k < std::ssize(harmonics); ++k) {
    const Harmonic first = flooredHarmonic(from.harmonics, k);
    const Harmonic last = flooredHarmonic(to.harmonics, k);
    harmonics[k] = share == 0 ? first
                              : Harmonic{first.level * std::pow(last.level / first.level, share),
                                         first.phase + share * (last.phase - first.phase)};
  }
  return harmonics;
}

Harmonics soundingCycleAt(const Note& note, Seconds time) {
  if (note.cyclePoints.empty()) {
    return note.cycle.harmonics;
  }
  const Harmonics harmonics = cycleAt(note.cyclePoints, time);
  return harmonics.empty() ? harmonics : scaled(harmonics, rmsOf(note.cycle.harmonics) / rmsOf(harmonics));
}

Cycles bendBetween(const Harmonics& from, const Harmonics& to, double share) {
  double turning = 0;
  double moment = 1e-100;
  for (Index k = 1; k <= std::min({std::ssize(from), std::ssize(to), kHarmonicsOfPitch}); ++k) {
    const Harmonic first = flooredHarmonic(from, k - 1);
    const Harmonic last = flooredHarmonic(to, k - 1);
    const double power = square(
        first.level * std::pow(static_cast<float>(last.level / first.level), static_cast<float>(share)));
    turning += power * k * (last.phase - first.phase);
    moment += power * k * k;
  }
  return turning / moment / kTwoPi;
}

Hertz bendAt(const CyclePoints& points, Seconds time) {
  const Index next = points.times().countUpTo(time);
  if (next == 0 || next == points.size()) {
    return 0;
  }
  const CyclePoint& from = points[next - 1];
  const Seconds gap = points[next].time - from.time;
  return bendBetween(from.harmonics, points[next].harmonics, (time - from.time) / gap) / gap;
}

std::vector<double> peakLevelsOf(const Note& note) {
  std::vector<double> peaks;
  for (Index i = 0; i < std::max<Index>(1, note.cyclePoints.size()); ++i) {
    const Harmonics cycle = soundingCycleAt(note, note.cyclePoints.empty() ? 0 : note.cyclePoints[i].time);
    peaks.resize(cycle.size());
    std::ranges::transform(cycle, peaks, peaks.begin(), [](const Harmonic& harmonic, double peak) {
      return std::max(peak, std::abs(harmonic.level));
    });
  }
  return peaks;
}

Harmonics asCyclePoint(Harmonics harmonics) {
  constexpr double kFaintestRms = 0.01;
  const double rms = rmsOf(harmonics);
  const double gain = rms > 0 && rms < kFaintestRms ? kFaintestRms / rms : 1;
  for (Harmonic& harmonic : harmonics) {
    harmonic = {gain * std::abs(harmonic.level), harmonic.phase + (harmonic.level < 0 ? kPi : 0)};
  }
  return harmonics;
}

std::vector<Overtone> harmonicsAsOvertones(const Note& note, std::span<const int> numbers) {
  const std::vector<Seconds> times = note.cyclePoints.empty() ? std::vector{0.0} : timesAlongCycles(note);
  std::vector<std::vector<Point>> levels(numbers.size());
  std::vector<std::vector<Point>> phases(numbers.size());
  const Curve& corners = note.cyclePoints.times();
  for (const Seconds time : times) {
    const Harmonics cycle = soundingCycleAt(note, time);
    const bool atPoint = corners.empty() || corners[corners.countUpTo(time) - 1].time == time;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const Harmonic harmonic = numbers[i] <= std::ssize(cycle) ? cycle[numbers[i] - 1] : Harmonic();
      levels[i].push_back({time, std::abs(harmonic.level)});
      if (atPoint) {
        phases[i].push_back({time, harmonic.phase + (harmonic.level < 0 ? kPi : 0)});
      }
    }
  }
  std::vector<Overtone> overtones(numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    overtones[i] = {numbers[i], static_cast<double>(numbers[i]), Curve(std::move(levels[i])),
                    Curve(std::move(phases[i]))};
  }
  return overtones;
}

TimeRange rangeOfCycleChange(const CyclePoints& before, const CyclePoints& after) {
  if (before == after) {
    return {};
  }
  const auto [leading, trailing] = commonEndsOf(before.points(), after.points());
  constexpr Seconds kEndless = std::numeric_limits<double>::infinity();
  return {leading > 0 ? before[leading - 1].time : -kEndless,
          trailing > 0 ? before[before.size() - trailing].time : kEndless};
}

Note withoutCyclePoints(Note note) {
  return withCyclePointsOf(std::move(note), Note());
}

Note withCyclePointsOf(Note taker, const Note& giver) {
  taker.cyclePoints = giver.cyclePoints;
  if (taker.right) {
    taker.right->cyclePoints = giver.right ? giver.right->cyclePoints : giver.cyclePoints;
  }
  return taker;
}

Curve powerOfPlainHarmonics(const Note& note) {
  const auto pointAt = [&](Seconds time) {
    Harmonics plain = soundingCycleAt(note, time);
    for (const Overtone& overtone : note.overtones) {
      if (overtone.harmonic <= std::ssize(plain)) {
        plain[overtone.harmonic - 1].level = 0;
      }
    }
    return Point{time, square(rmsOf(plain))};
  };
  std::vector<Point> points(std::max<Index>(1, note.cyclePoints.size()));
  for (Index i = 0; i < std::ssize(points); ++i) {
    points[i] = pointAt(note.cyclePoints.empty() ? 0 : note.cyclePoints[i].time);
  }
  return Curve(std::move(points));
}

}  // namespace wavematch
