#include "core/model/steadiness.h"

#include <numeric>

#include "core/dsp/moving_mean.h"
#include "core/dsp/statistics.h"
#include "core/model/curve_points.h"
#include "core/model/outline.h"

namespace wavematch {
namespace {

constexpr Seconds kStepOfCourse = 0.01;
constexpr Index kStepsOfSlowSpan = 19;  // Twice over, it evens out a vibrato.

// These limits give way until `kLeastSteady` is within them.
constexpr Cents kSteadyPitch = 15;
constexpr Decibels kSteadyLevel = 6;
constexpr Cents kSteadySwing = 4;             // Of the vibrato's RMS...
constexpr double kSteadyShareOfSwing = 0.25;  // ...and this share of it besides.
constexpr Index kDepthsTried = 7;
constexpr double kGivingWay = 1.5;
constexpr int kMostGivingWay = 8;

constexpr Seconds kLongestPulseProbe = 8;
constexpr double kRegularCorrelation = 0.9;
constexpr Decibels kFaintestTremolo = 0.3;  // RMS, as is the next.
constexpr Cents kFaintestSlowVibrato = 3;
constexpr Seconds kSlowVibratoPeriod = 0.3;

/// At steps of about `kStepOfCourse`.
struct PitchAndLevel {
  std::vector<Cents> pitches;
  std::vector<Decibels> levels;
};

PitchAndLevel pitchAndLevelOver(const Note& note, TimeRange range) {
  const std::vector<Seconds> times =
      probesOver(range, std::max<Index>(1, nearestWhole(range.length() / kStepOfCourse)));
  PitchAndLevel course{std::vector<Cents>(times.size()), levelsOf(note, times)};
  std::ranges::transform(course.levels, course.levels.begin(), decibelsOfGain);
  std::ranges::transform(times, course.pitches.begin(), [&](Seconds time) {
    return centsBetween(note.cycle.frequency,
                        meanPitchOver(note, {time - kStepOfCourse, time + kStepOfCourse}));
  });
  return course;
}

std::vector<double> withoutSlope(std::vector<double> values) {
  const double middle = (values.size() - 1) / 2.0;
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
  double moment = 0;
  double spread = 1e-100;
  for (std::size_t i = 0; i < values.size(); ++i) {
    moment += (i - middle) * values[i];
    spread += square(i - middle);
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] -= mean + moment / spread * (i - middle);
  }
  return values;
}

/// After which a course that swings by at least `faintest` comes round, if it does.
std::optional<Seconds> periodOfCourse(const std::vector<double>& course, double faintest) {
  const std::vector<double> values = withoutSlope(course);
  const Index count = std::ssize(values);
  const auto product = [&](Index first, Index second, Index length) {
    return std::inner_product(values.begin() + first, values.begin() + first + length,
                              values.begin() + second, 0.0);
  };
  if (product(0, 0, count) < count * square(faintest)) {
    return std::nullopt;
  }
  bool swung = false;
  for (Index lag = 1; lag <= count / 2; ++lag) {
    const Index length = count - lag;
    const double shared = product(0, lag, length);
    swung = swung || shared < 0;
    if (swung &&
        shared > kRegularCorrelation * std::sqrt(product(0, 0, length) * product(lag, lag, length))) {
      return lag * kStepOfCourse;
    }
  }
  return std::nullopt;
}

}  // namespace

TimeRange steadiestOf(const Note& note, TimeRange held) {
  const PitchAndLevel course = pitchAndLevelOver(note, held);
  const auto slowMeanOf = [](const std::vector<double>& values) {
    return movingMean(values, kStepsOfSlowSpan, MeanEnds::Level);
  };
  const std::vector<Cents> pitches = slowMeanOf(slowMeanOf(course.pitches));
  const std::vector<Decibels> levels = slowMeanOf(course.levels);
  std::vector<Cents> swings(pitches.size());
  std::ranges::transform(course.pitches, pitches, swings.begin(),
                         [](Cents pitch, Cents slow) { return square(pitch - slow); });
  swings = slowMeanOf(swings);
  std::ranges::transform(swings, swings.begin(), [](double squared) { return std::sqrt(squared); });

  const Cents typicalPitch = median(pitches);
  const Decibels typicalLevel = median(levels);
  std::vector<Cents> depths = swings;
  std::ranges::sort(depths);
  const auto longestWithin = [&](double slack, Cents swing) {
    TimeRange longest;
    const auto timeOf = [&](Index i) {
      return std::lerp(held.start, held.end, static_cast<double>(i) / pitches.size());
    };
    for (Index i = 0, first = 0; i < std::ssize(pitches); ++i) {
      if (std::abs(pitches[i] - typicalPitch) > slack * kSteadyPitch ||
          std::abs(levels[i] - typicalLevel) > slack * kSteadyLevel ||
          std::abs(swings[i] - swing) > slack * (kSteadySwing + kSteadyShareOfSwing * swing)) {
        first = i + 1;
      } else if (timeOf(i + 1) - timeOf(first) > longest.length()) {
        longest = {timeOf(first), timeOf(i + 1)};
      }
    }
    return longest;
  };
  for (int round = 0; round < kMostGivingWay; ++round) {
    // Where a vibrato starts late, its median depth is only passed on the way.
    TimeRange longest;
    for (const double rank : probesOver({0, static_cast<double>(depths.size())}, kDepthsTried)) {
      longest = std::ranges::max(
          longest, longestWithin(std::pow(kGivingWay, round), depths[static_cast<std::size_t>(rank)]), {},
          &TimeRange::length);
    }
    if (longest.length() >= kLeastSteady) {
      return longest;
    }
  }
  return held;
}

bool pulsesRegularly(const Note& note, TimeRange held) {
  const PitchAndLevel course =
      pitchAndLevelOver(note, {held.start, std::min(held.end, held.start + kLongestPulseProbe)});
  return periodOfCourse(course.levels, kFaintestTremolo) ||
         periodOfCourse(course.pitches, kFaintestSlowVibrato).value_or(0) > kSlowVibratoPeriod;
}

}  // namespace wavematch
