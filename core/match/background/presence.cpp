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
constexpr Decibels kHighestEndOfLoud = -9;
constexpr Decibels kLoudestDrowned = -32;
constexpr Decibels kFaintestHum = -72;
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
constexpr Decibels kFaintestLeadIn = -72;
constexpr Index kCellsOfLeadIn = 3;  // To each side, over which its power is averaged.
constexpr double kOverFloor = 2.5;   // In power.
constexpr Seconds kShortestFloor = 0.3;
constexpr double kShareOfCutTail = 0.3;  // Of the recording.
constexpr double kShareOfDrowned = 0.5;  // Of the power.

double powerOfLevel(Decibels level) {
  return square(gainOfDecibels(level));
}

/// Without what is much slower than a period. Unlike a sharp filter, this does not ring before an attack.
std::vector<float> lessRunningMean(const std::vector<float>& samples, Frames count, Frames period) {
  const auto at = [&](Frames i) { return i >= 0 && i < std::ssize(samples) ? samples[i] : 0.0; };
  std::vector<float> rest(count);
  double sum = 0;
  for (Frames i = -period; i < count; ++i) {
    sum += at(i + period / 2) - at(i + period / 2 - period);
    if (i >= 0) {
      rest[i] = static_cast<float>(at(i) - sum / period);
    }
  }
  return rest;
}

/// The mean square up to the end of each short cell, until it reaches `top`. It is taken over a period at
/// least, but never looks ahead, so a sharp attack stays sharp.
std::vector<double> risingPowersOf(const std::vector<std::span<const float>>& channels, int rate, Hertz pitch,
                                   double top) {
  const Index cellsInPeriod = nearestWhole(std::ceil(std::max(kShortestRms, 1 / pitch) / kCellOfRise));
  const Frames frames = std::ssize(channels.front());
  const auto frameOf = [&](Index cell) {
    return std::min<Frames>(frames, nearestWhole(cell * kCellOfRise * rate));
  };
  std::vector<double> cells;
  std::vector<double> powers;
  while ((powers.empty() || powers.back() < top) && frameOf(std::ssize(cells)) < frames) {
    const Frames first = frameOf(std::ssize(cells));
    double energy = 0;
    for (const std::span<const float> samples : channels) {
      energy += energyOf(samples.subspan(first, frameOf(std::ssize(cells) + 1) - first));
    }
    cells.push_back(energy / (kCellOfRise * rate * std::ssize(channels)));
    const Index count = std::min(cellsInPeriod, std::ssize(cells));
    powers.push_back(std::reduce(cells.end() - count, cells.end()) / count);
  }
  return powers;
}

/// How many cells at the start hold only steady noise.
Index leadInOf(const std::vector<double>& rising, double peakPower, const PitchCourse& course) {
  const double floor = std::max(noiseFloorOf(smoothedPowers(rising, kCellsOfLeadIn), kCellOfRise).power,
                                powerOfLevel(kFaintestLeadIn) * peakPower);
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
  const Index steps = std::min<Index>(course.size(), nearestWhole(length / course.step));
  Index pitched = 0;
  for (Index i = 0; i < steps / 2; ++i) {
    pitched += course.isClear(i) ? 1 : 0;
  }
  return 4 * pitched > steps && floor > powerOfLevel(kStartOfLoud) * peakPower ? 0 : count;
}

/// The powers of the cells up to the end of the rise, with none in a lead-in.
std::vector<double> ownRiseOf(const Recording& recording, const Note& note, double peakPower) {
  const int rate = recording.signal.sampleRate;
  std::vector<std::span<const float>> channels;
  for (const Side side : sidesOf(note)) {
    channels.emplace_back(recordedOn(recording, side).signal.samples);
  }
  std::vector<double> rising = risingPowersOf(channels, rate, recording.pitch, kEndOfRise * peakPower);
  Index leadIn = leadInOf(rising, peakPower, recording.course);
  if (recording.pitched) {
    // Rumble is not steady, and the filter of infrasound rings before a sharp attack.
    const Frames count = nearestWhole(std::ssize(rising) * kCellOfRise * rate);
    std::array<std::vector<float>, 2> quick;
    for (const Side side : sidesOf(note)) {
      const auto index = static_cast<std::size_t>(side);
      channels[index] = quick.at(index) = lessRunningMean(
          recordedOn(recording, side).signal.samples, count,
          std::max<Frames>(1, nearestWhole(rate / std::ranges::min(recording.course.pitches))));
    }
    leadIn =
        std::max(leadIn, leadInOf(risingPowersOf(channels, rate, recording.pitch, kEndOfRise * peakPower),
                                  peakPower, recording.course));
  }
  std::fill_n(rising.begin(), std::min(leadIn, std::ssize(rising)), 0);
  return rising;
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
  const auto last = std::ranges::find_if(lines.points().rbegin(), lines.points().rend(),
                                         [](const Point& point) { return point.value > 0; });
  const Index lastSeen = std::min(std::ssize(powers) - 1, nearestWhole(last->time / hop));
  // Lines that have sunk, and were not damped, go on dying at their own pace. Nothing tells of that.
  const bool sunk = last != lines.points().rbegin() &&
                    square(last->value) < kShareOfDrowned * powers[lastSeen] &&
                    square(last->value) < powerOfLevel(kLoudestDrowned) * powers[from];
  for (Index i = from; i < std::ssize(powers); ++i) {
    const double most = sunk && i > lastSeen ? 0 : square(lines.valueAt(i * hop));
    powers[i] = i * hop < lines[0].time ? powers[i] : std::min(powers[i], most);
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

/// A dying note may be cut off before it is quiet. The background then shows in the bands that it has left.
Decibels endOfLoudLevel(const Curve& level) {
  const Seconds end = level.points().back().time;
  const auto timeUnder = [&](Decibels least) { return end - rangeAbove(level, kStartOfLoud, least).end; };
  const Seconds wanted = std::max(kShortestFloor, kShareOfCutTail * end);
  if (timeUnder(kEndOfLoud) >= kShortestFloor || timeUnder(kHighestEndOfLoud) < wanted) {
    return kEndOfLoud;
  }
  Decibels least = kEndOfLoud;
  while (timeUnder(least) < wanted) {
    least += 1;
  }
  return least;
}

}  // namespace

Presence presenceOf(const Recording& recording, const Note& note) {
  const MelFraming framing(recording.signal.sampleRate);
  const Seconds hop = static_cast<double>(framing.hop) / recording.signal.sampleRate;
  const TimeRange whole{0, recording.signal.duration()};
  Presence presence{.clear = whole, .loud = whole, .drowned = whole.end, .lowest = lowestOfNote(recording)};
  std::vector<double> powers = powersOfNoteBands(recording, note, framing);
  const double peakPower = powers.empty() ? 0 : std::ranges::max(powers);
  if (!(peakPower > 0)) {
    return presence;
  }
  presence.peak = std::sqrt(peakPower);
  for (const Side side : sidesOf(note)) {
    presence.hums.at(static_cast<std::size_t>(side)) =
        mainsHumOf(recordedOn(recording, side).signal, kFaintestHum);
  }
  const double top = powerOfLevel(kNearTop) * peakPower;
  const Index from =
      powers.rend() -
      std::ranges::find_if(powers.rbegin(), powers.rend(), [top](double power) { return power >= top; }) - 1;
  removeBackground(powers, from, hop,
                   lineLevelsAfter(from * hop, recording, note, presence.lowest, presence.hums));

  const std::vector<double> rising = ownRiseOf(recording, note, peakPower);
  const Index loudest = std::ranges::max_element(powers) - powers.begin();
  std::vector<Point> levels;
  for (Index i = 0; i < std::ssize(rising) && (i + 1) * kCellOfRise < loudest * hop; ++i) {
    levels.push_back({i * kCellOfRise, std::sqrt(rising[i] / peakPower)});
  }
  for (Index i = 0; i < std::ssize(powers); ++i) {
    if (levels.empty() || i * hop > levels.back().time) {
      levels.push_back({i * hop, std::sqrt(powers[i] / peakPower)});
    }
  }
  presence.level = Curve(std::move(levels));
  // Within a frame of the end, the note was cut off.
  const auto ending = [&](Seconds time) { return time > whole.end - 2 * hop ? whole.end : time + hop / 2; };
  const TimeRange loud = rangeAbove(presence.level, kStartOfLoud, endOfLoudLevel(presence.level));
  presence.loud = {std::max(0.0, loud.start - kCellOfRise), ending(loud.end)};
  const Index leadIn = std::ranges::find_if(rising, [](double power) { return power > 0; }) - rising.begin();
  presence.clear = {std::min(leadIn * kCellOfRise, presence.loud.start),
                    ending(rangeAbove(presence.level, kStartOfLoud, kFaintestPresent).end)};
  const std::vector<double> all = powersOfAllBands(recording, note, framing);
  Index drowned = nearestWhole(rangeAbove(presence.level, kStartOfLoud, kLoudestDrowned).end / hop);
  while (drowned < std::ssize(all) && powers[drowned] > kShareOfDrowned * all[drowned]) {
    ++drowned;
  }
  presence.drowned = ending(drowned * hop);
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
