#include "core/adjust/morph/cycle_mix.h"

#include <numeric>

#include "core/model/cycle_course.h"
#include "core/model/edits/cycle_edits.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr double kFloorOfHarmonic = 1e-5;  // Of the cycle's RMS, like the next.
constexpr double kFaintestPlainHarmonic = 2e-4;
constexpr Index kStepsOfAmountInPoint = 8;  // Levels run straight in decibels between cycle points anyway.

/// With no negative level, and `count` harmonics.
Harmonics waveAt(const Note& channel, Seconds time, std::size_t count) {
  Harmonics wave = soundingCycleAt(channel, time);
  for (Harmonic& harmonic : wave) {
    harmonic = {std::abs(harmonic.level), harmonic.phase + (harmonic.level < 0 ? kPi : 0)};
  }
  wave.resize(count);
  return wave;
}

/// Only the levels are mixed.
Harmonics withLevelsToward(Harmonics wave, const Harmonics& other, double amount) {
  const double own = rmsOf(wave);
  const double its = rmsOf(other);
  const double floor = kFloorOfHarmonic * std::max(own, its) + 1e-100;
  for (std::size_t k = 0; k < wave.size(); ++k) {
    wave[k].level = levelBetween(wave[k].level, other[k].level, amount, floor);
  }
  const double rms = rmsOf(wave);
  return rms > 0 && amount > 0 ? scaled(std::move(wave), levelBetween(own, its, amount, floor) / rms) : wave;
}

std::vector<Seconds> timesOfCyclePoints(const Note& own, const Note& other, const Amount& amount) {
  std::vector<Seconds> corners;
  const std::vector<Seconds>& steps = amount.times();
  for (Index i = 0, last = 0; i < std::ssize(steps); ++i) {
    const auto slopeAfter = [&](Index step) {
      return (amount.at(steps[step + 1]) - amount.at(steps[step])) / (steps[step + 1] - steps[step]);
    };
    if (i == 0 || i + 1 == std::ssize(steps) || i - last >= kStepsOfAmountInPoint ||
        std::abs(slopeAfter(i) - slopeAfter(i - 1)) > 1e-6) {
      corners.push_back(steps[last = i]);
    }
  }
  std::vector<Seconds> given = pointTimesOf(other.cyclePoints.times());
  std::erase_if(given, [&](Seconds time) { return amount.at(time) == 0; });
  std::vector<Seconds> times =
      mergedTimes(mergedTimes(pointTimesOf(own.cyclePoints.times()), given), corners);
  if (std::ssize(times) > kMostCyclePoints) {
    std::vector<Seconds> fewer(kMostCyclePoints);
    for (Index i = 0; i < kMostCyclePoints; ++i) {
      fewer[i] = times[i * (std::ssize(times) - 1) / (kMostCyclePoints - 1)];
    }
    return fewer;
  }
  return times.empty() ? std::vector{0.0} : times;
}

/// The waves at `times`. Each harmonic's drift of phase lies between those of the two notes.
std::vector<CyclePoint> wavesBetween(const Note& own, const Note& other, const Amount& amount,
                                     const std::vector<Seconds>& times) {
  const std::size_t count = std::max(soundingCycleAt(own, 0).size(), soundingCycleAt(other, 0).size());
  const std::vector<double> amounts = amount.along(times);
  std::vector<CyclePoint> points;
  std::vector<Harmonics> given;
  for (std::size_t i = 0; i < times.size(); ++i) {
    given.push_back(waveAt(other, times[i], count));
    points.push_back({times[i], withLevelsToward(waveAt(own, times[i], count), given.back(), amounts[i])});
  }
  const Index fullest = std::ranges::max_element(amounts) - amounts.begin();
  for (std::size_t k = 0; k < count; ++k) {
    const auto gapAt = [&](std::size_t i) { return given[i][k].phase - points[i].harmonics[k].phase; };
    std::vector<Radians> steps(times.size());
    for (std::size_t i = 1; i < times.size(); ++i) {
      steps[i] = std::midpoint(amounts[i - 1], amounts[i]) * (gapAt(i) - gapAt(i - 1));
    }
    std::vector<Radians> turns = closedSumOf(std::move(steps), times, amounts, kTwoPi);
    const Radians wanted = amount.most() * unwrappedNear(0, gapAt(fullest));
    turnWithAmount(turns, times, amount, unwrappedNear(0, wanted - turns[fullest]),
                   (k + 1.0) * own.cycle.frequency * (ratioOfCents(kUnheardBend) - 1));
    for (std::size_t i = 0; i < times.size(); ++i) {
      points[i].harmonics[k].phase += turns[i];
    }
  }
  return points;
}

}  // namespace

void setCycle(Note& channel, const Note& own, const Note& other, const Amount& amount, bool changes) {
  if (amount.least() > 0) {
    const Amount steady(Curve::constant(amount.least()), own.duration());
    channel.cycle.harmonics =
        wavesBetween(withoutCyclePoints(own), withoutCyclePoints(other), steady, {0.0}).front().harmonics;
    channel.cycle.sourceTime.reset();
  }
  if (!changes) {
    channel.cyclePoints = {};
    return;
  }
  std::vector<CyclePoint> points = wavesBetween(own, other, amount, timesOfCyclePoints(own, other, amount));
  for (CyclePoint& point : points) {
    point.harmonics = asCyclePoint(std::move(point.harmonics));
    const auto had = std::ranges::find(own.cyclePoints.points(), point.time, &CyclePoint::time);
    point.locked = had != own.cyclePoints.points().end() && had->locked;
  }
  channel.cyclePoints = CyclePoints(std::move(points));
}

bool hasPlainHarmonics(const Note& morph, const Note& own, const Note& other) {
  for (const Note* note : {&own, &other}) {
    for (const Side side : sidesOf(*note)) {
      std::vector<double> peaks = peakLevelsOf(channelOf(*note, side));
      for (const Overtone& overtone : morph.overtones) {
        if (overtone.harmonic <= std::ssize(peaks)) {
          peaks[overtone.harmonic - 1] = 0;
        }
      }
      if (!peaks.empty() && std::ranges::max(peaks) > kFaintestPlainHarmonic * cycleLevelOf(*note)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace wavematch
