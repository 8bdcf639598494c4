#include "core/match/background/presence.h"

#include <numeric>

#include "core/analysis/stereo_recording.h"
#include "core/match/background/line_power.h"
#include "core/match/background/noise_floor.h"
#include "core/match/cycle/note_bands.h"
#include "core/model/curve_peak.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

// Levels count from the note's peak.
constexpr Decibels kNearTop = -8;
constexpr Decibels kStartOfLoud = -26;
constexpr Decibels kEndOfLoud = -20;
constexpr Decibels kFaintestPresent = -85;
constexpr Decibels kFaintestFollowedLevel = -62;
constexpr Decibels kQuietAmplitude = -24;  // From the curve's peak.

constexpr double kEndOfRise = 0.8;  // Of the peak's power.
constexpr Seconds kCellOfRise = 0.002;
constexpr Seconds kShortestRms = 0.004;
// A short plateau that is louder than this is a breath or a scrape, and part of the note.
constexpr Seconds kShortestLeadIn = 0.03;
constexpr Decibels kLoudestShortLeadIn = -34;
constexpr Seconds kLongLeadIn = 0.15;
constexpr Decibels kLoudestLeadIn = -12;
constexpr Index kCellsOfLeadIn = 3;  // To each side, over which its power is averaged.
constexpr double kOverFloor = 2.5;   // In power.
constexpr Seconds kShortestFloor = 0.3;

double powerOfLevel(Decibels level) {
  return square(gainOfDecibels(level));
}

/// The mean square up to the end of each short cell, until it reaches `top`. It is taken over a period at
/// least, but never looks ahead, so a sharp attack stays sharp.
std::vector<double> risingPowersOf(const Recording& recording, const Note& note, double top) {
  const int rate = recording.signal.sampleRate;
  const Index cellsInPeriod =
      std::lrint(std::ceil(std::max(kShortestRms, 1 / recording.pitch) / kCellOfRise));
  std::vector<double> cells;
  std::vector<double> powers;
  while ((powers.empty() || powers.back() < top) &&
         std::ssize(cells) * kCellOfRise < recording.signal.duration()) {
    const auto frameOf = [&](Index cell) {
      return std::min<Frames>(recording.signal.frames(), std::lrint(cell * kCellOfRise * rate));
    };
    const Frames first = frameOf(std::ssize(cells));
    double energy = 0;
    for (const Side side : sidesOf(note)) {
      energy += energyOf(std::span(recordedOn(recording, side).signal.samples)
                             .subspan(first, frameOf(std::ssize(cells) + 1) - first));
    }
    cells.push_back(energy / (kCellOfRise * rate * std::ssize(sidesOf(note))));
    const Index count = std::min(cellsInPeriod, std::ssize(cells));
    powers.push_back(std::reduce(cells.end() - count, cells.end()) / count);
  }
  return powers;
}

/// How many cells at the start hold only steady noise.
Index leadInOf(const std::vector<double>& rising, double peakPower, const PitchCourse& course) {
  const double floor = noiseFloorOf(smoothedPowers(rising, kCellsOfLeadIn), kCellOfRise).power;
  Index count = std::ssize(rising);
  while (count > 0 && rising[count - 1] > kOverFloor * floor) {
    --count;
  }
  const Seconds length = count * kCellOfRise;
  if (length < kShortestLeadIn ||
      floor > powerOfLevel(length < kLongLeadIn ? kLoudestShortLeadIn : kLoudestLeadIn) * peakPower) {
    return 0;
  }
  // A soft beginning is no lead-in. The pitch is read in windows that reach into the note.
  const Index steps = std::min<Index>(course.size(), std::lrint(length / course.step));
  Index pitched = 0;
  for (Index i = 0; i < steps / 2; ++i) {
    pitched += course.isClear(i) ? 1 : 0;
  }
  return 4 * pitched > steps && floor > powerOfLevel(kStartOfLoud) * peakPower ? 0 : count;
}

/// Leaves in `powers`, from frame `from` on, only what is the note's.
void removeBackground(std::vector<double>& powers, Index from, Seconds hop, const Curve& lines) {
  if (lines.empty()) {
    const NoiseFloor floor = noiseFloorOf(smoothedPowers({powers.begin() + from, powers.end()}, 4), hop);
    const bool real = floor.lasts >= kShortestFloor && floor.power < powerOfLevel(kEndOfLoud) * powers[from];
    for (Index i = from; real && i < std::ssize(powers); ++i) {
      powers[i] = i == from || powers[i - 1] > 0 ? std::max(0.0, powers[i] - floor.power) : 0;
    }
    return;
  }
  for (Index i = from; i < std::ssize(powers); ++i) {
    powers[i] = i * hop < lines[0].time ? powers[i] : std::min(powers[i], square(lines.valueAt(i * hop)));
  }
}

TimeRange rangeAbove(const Curve& level, Decibels first, Decibels last) {
  const std::span points = level.points();
  const auto reaches = [](Decibels wanted) {
    return [gain = gainOfDecibels(wanted)](const Point& point) { return point.value >= gain; };
  };
  // The peak reaches any of these levels.
  return {std::ranges::find_if(points, reaches(first))->time,
          std::ranges::find_if(points.rbegin(), points.rend(), reaches(last))->time};
}

}  // namespace

Presence presenceOf(const Recording& recording, const Note& note) {
  const MelFraming framing(recording.signal.sampleRate);
  const Seconds hop = static_cast<double>(framing.hop) / recording.signal.sampleRate;
  const TimeRange whole{0, recording.signal.duration()};
  Presence presence{.clear = whole, .loud = whole, .lowest = lowestOfNote(recording)};
  std::vector<double> powers = powersOfNoteBands(recording, note, framing);
  const double peakPower = powers.empty() ? 0 : std::ranges::max(powers);
  if (!(peakPower > 0)) {
    return presence;
  }
  presence.peak = std::sqrt(peakPower);
  const double top = powerOfLevel(kNearTop) * peakPower;
  const Index from =
      powers.rend() -
      std::ranges::find_if(powers.rbegin(), powers.rend(), [top](double power) { return power >= top; }) - 1;
  removeBackground(powers, from, hop, lineLevelsAfter(from * hop, recording, note, presence.lowest));

  const std::vector<double> rising = risingPowersOf(recording, note, kEndOfRise * peakPower);
  const Index leadIn = leadInOf(rising, peakPower, recording.course);
  const Index loudest = std::ranges::max_element(powers) - powers.begin();
  std::vector<Point> levels;
  for (Index i = 0; i < std::ssize(rising) && (i + 1) * kCellOfRise < loudest * hop; ++i) {
    levels.push_back({i * kCellOfRise, i < leadIn ? 0 : std::sqrt(rising[i] / peakPower)});
  }
  for (Index i = 0; i < std::ssize(powers); ++i) {
    if (levels.empty() || i * hop > levels.back().time) {
      levels.push_back({i * hop, std::sqrt(powers[i] / peakPower)});
    }
  }
  presence.level = Curve(std::move(levels));
  // Within a frame of the end, the note was cut off.
  const auto ending = [&](Seconds time) { return time > whole.end - 2 * hop ? whole.end : time + hop / 2; };
  const TimeRange loud = rangeAbove(presence.level, kStartOfLoud, kEndOfLoud);
  presence.loud = {std::max(0.0, loud.start - kCellOfRise), ending(loud.end)};
  presence.clear = {std::min(leadIn * kCellOfRise, presence.loud.start),
                    ending(rangeAbove(presence.level, kStartOfLoud, kFaintestPresent).end)};
  return presence;
}

TimeRange followedRangeOf(const Presence& presence, const Note& note) {
  const Seconds faint = rangeAbove(presence.level, kStartOfLoud, kFaintestFollowedLevel).end;
  TimeRange range{presence.clear.start,
                  std::clamp(faint, presence.loud.end, std::max(presence.loud.end, presence.clear.end))};
  const double quiet = gainOfDecibels(kQuietAmplitude) * peakValueOf(note.amplitude);
  for (const Curve& curve : {note.amplitude, note.lowerAmplitude.value_or(note.amplitude)}) {
    const auto isQuietOver = [&](TimeRange times) {
      return std::max(curve.valueAt(times.start), curve.valueAt(times.end)) <= quiet &&
             std::ranges::none_of(curve.points(), [&](const Point& point) {
               return times.contains(point.time) && point.value > quiet;
             });
    };
    range = {isQuietOver({0, range.start}) ? range.start : 0,
             isQuietOver({range.end, note.duration()}) ? range.end : note.duration()};
  }
  return range;
}

Curve heldOutside(const Curve& curve, TimeRange range) {
  std::vector<Point> points;
  if (curve.empty() || range.empty()) {
    return curve;
  }
  if (curve[0].time < range.start) {
    points.push_back({range.start, curve.valueAt(range.start)});
  }
  std::ranges::copy_if(curve.points(), std::back_inserter(points), [&](const Point& point) {
    return point.time >= range.start && point.time <= range.end &&
           (points.empty() || point.time > points.back().time);
  });
  if (curve.points().back().time > range.end && (points.empty() || points.back().time < range.end)) {
    points.push_back({range.end, curve.valueAt(range.end)});
  }
  return Curve(std::move(points), curve.shape());
}

}  // namespace wavematch
