#include "core/match/background/quiet_ends.h"

#include "core/analysis/stereo_recording.h"
#include "core/dsp/statistics.h"
#include "core/match/background/background_ends.h"
#include "core/model/curve_peak.h"
#include "core/model/curve_points.h"
#include "core/model/level_curves.h"
#include "core/model/stereo.h"

namespace wavematch {
namespace {

constexpr Decibels kStartOfTail = -30;
constexpr double kStepOfTail = 0.45;  // Of the level, from point to point.
constexpr double kFaintestTail = 5e-5;
constexpr double kLeastShareOfLevel = 0.6;  // These are of the note's own level.
constexpr double kLeastShareOfRise = 0.75;
constexpr double kLeastShareOfPeak = 0.77;
constexpr double kMostShareOfTail = 1.2;  // Any higher peak there may be the background's.
constexpr Seconds kShortestPeakCell = 0.003;
constexpr double kSlackOfLift = 1.25;
constexpr int kMostLifts = 24;
constexpr double kSlowestDying = 15;  // Decibels a second, once the note cannot be seen.
constexpr Seconds kEdgeOfOnset = 0.015;
constexpr Seconds kLastPitch = 0.36;  // About two swings of a vibrato.

/// From where the note stays under `kStartOfTail`: the highest level that is yet to come.
std::vector<Point> tailOf(const Presence& presence) {
  std::vector<Point> tail;
  double highest = 0;
  for (Index i = presence.level.size() - 1; i >= 0 && highest < gainOfDecibels(kStartOfTail); --i) {
    highest = std::max(highest, presence.level[i].value);
    if (presence.level[i].time <= presence.clear.end && highest > 0) {
      tail.push_back({presence.level[i].time, highest});
    }
  }
  std::ranges::reverse(tail);
  return tail;
}

/// The tail goes on at the pace that it has had.
void appendDying(std::vector<Point>& points, Point start, Seconds end) {
  const Point last = points.back();
  const double pace = std::max(
      kSlowestDying,
      last.time > start.time ? decibelsOfGain(start.value / last.value) / (last.time - start.time) : 0);
  const Seconds step = -decibelsOfGain(square(kStepOfTail)) / pace;
  for (int i = 1; i <= 2 && points.back().time < end; ++i) {
    points.push_back({std::min(end, last.time + i * step),
                      i == 1 && last.time + step < end ? square(kStepOfTail) * last.value : 0});
  }
}

void followTail(std::vector<Point>& points, const Presence& presence, double scale, Seconds end) {
  const std::vector<Point> tail = tailOf(presence);
  if (tail.empty() || (tail.size() < 4 && presence.clear.end >= end)) {
    return;
  }
  const Point start{tail.front().time, scale * tail.front().value};
  std::erase_if(points, [&](const Point& point) { return point.time >= start.time; });
  points.push_back(start);
  for (const Point& point : std::span(tail).subspan(1)) {
    const bool last = &point == &tail.back() || point.value < kFaintestTail;
    if (last || scale * point.value < kStepOfTail * points.back().value) {
      points.push_back({point.time, scale * point.value});
    }
    if (last) {
      break;
    }
  }
  if (presence.clear.end < end && points.back().time < end) {
    appendDying(points, start, end);
  }
}

/// The curve's typical gain for a level of 1.
double scaleOf(const Curve& curve, const Presence& presence) {
  std::vector<Weighted> ratios;
  for (const Point& point : presence.level.points()) {
    if (point.value > 0) {
      ratios.push_back({curve.valueAt(point.time) / point.value, square(point.value)});
    }
  }
  return weightedMedian(std::move(ratios));
}

void silenceLeadIn(std::vector<Point>& points, const Curve& curve, Seconds start) {
  if (start > kEdgeOfOnset) {
    std::erase_if(points, [start](const Point& point) { return point.time <= start; });
    points.insert(points.begin(), {{start - kEdgeOfOnset, 0}, {start, curve.valueAt(start)}});
  }
}

/// The recording's peak in each period while the note is clear, against the highest.
Curve peaksOf(const Recording& recording, const Note& note, const Presence& presence) {
  const int rate = recording.signal.sampleRate;
  const Frames cell = nearestWhole(std::max(kShortestPeakCell, 1 / recording.pitch) * rate);
  const Frames end = std::min<Frames>(recording.signal.frames(), nearestWhole(presence.clear.end * rate));
  std::vector<Point> peaks;
  for (Frames first = nearestWhole(presence.clear.start * rate); first + cell <= end; first += cell) {
    Point& peak = peaks.emplace_back(Point{(first + cell / 2.0) / rate, 1e-100});
    for (const Side side : sidesOf(note)) {
      peak.value = std::max<double>(
          peak.value, peakOf(std::span(recordedOn(recording, side).signal.samples).subspan(first, cell)));
    }
  }
  const Curve curve(std::move(peaks));
  return curve.empty() ? curve : withGain(curve, 1 / peakValueOf(curve));
}

/// The least gain for each moment. Far under the note's level or its peaks, the layers would be far too loud
/// for a raised curve.
Curve leastGainsOf(const Presence& presence, double scale, const Curve& peaks, double highestGain) {
  const Seconds top = peakPointOf(presence.level).time;
  std::vector<Point> least = pointsWithTimes(presence.level, pointTimesOf(peaks));
  for (Point& point : least) {
    const double ofLevel = (point.time < top ? kLeastShareOfRise : kLeastShareOfLevel) * scale * point.value;
    double ofPeak = kLeastShareOfPeak * highestGain * peaks.valueAt(point.time);
    if (point.time > presence.loud.end) {
      ofPeak = std::min(ofPeak, kMostShareOfTail * scale * point.value);
    }
    point.value =
        presence.clear.contains(point.time) && point.value > kFaintestTail ? std::max(ofLevel, ofPeak) : 0;
  }
  return Curve(std::move(least));
}

void liftTo(const Curve& least, std::vector<Point>& points, CurveShape shape, Index mostPoints) {
  for (Point& point : points) {
    point.value = point.locked ? point.value : std::max(point.value, least.valueAt(point.time));
  }
  std::vector<Point> wanted = least.copyOfPoints();
  std::erase_if(wanted, [](const Point& point) { return point.value == 0; });
  const std::vector<Seconds> times = pointTimesOf(Curve(wanted));
  for (int lift = 0; lift < kMostLifts && std::ssize(points) < mostPoints && !wanted.empty(); ++lift) {
    std::vector<double> shares = Curve(points, shape).sampled(times);
    std::ranges::transform(shares, wanted, shares.begin(),
                           [](double gain, const Point& point) { return gain / point.value; });
    const auto lowest = std::ranges::min_element(shares);
    const Point worst = wanted[lowest - shares.begin()];
    const auto place = std::ranges::lower_bound(points, worst.time, {}, &Point::time);
    if (*lowest * kSlackOfLift >= 1 || (place != points.end() && place->time == worst.time)) {
      return;
    }
    points.insert(place, {worst.time, kSlackOfLift * worst.value});
  }
}

/// `silence` is the digital silence at the end of the recording.
Curve withEndsFollowed(const Curve& curve, const Presence& presence, const Curve& peaks, TimeRange silence,
                       Index mostPoints) {
  const Seconds end = silence.start;
  const double scale = scaleOf(curve, presence);
  if (!(scale > 0)) {
    return curve;
  }
  std::vector<Point> points = curve.copyOfPoints();
  followTail(points, presence, scale, end);
  silenceLeadIn(points, curve, presence.clear.start);
  liftTo(leastGainsOf(presence, scale, peaks, peakValueOf(curve)), points, curve.shape(), mostPoints);
  if (silence.length() > kEdgeOfOnset / 2 && end > presence.loud.start + kEdgeOfOnset &&
      Curve(points, curve.shape()).valueAt(end) > 0) {
    points = pointsWithTimes(Curve(points, curve.shape()), std::array{end - kEdgeOfOnset});
    std::erase_if(points, [end](const Point& point) { return point.time > end - kEdgeOfOnset / 2; });
    points.push_back({end, 0});
  }
  const auto locksOf = [](std::span<const Point> all) {
    return std::ranges::count(all, true, &Point::locked);
  };
  return std::ssize(points) > mostPoints || locksOf(points) < locksOf(curve.points())
             ? curve
             : Curve(std::move(points), curve.shape());
}

/// The pitch of noise means nothing, so the last pitch that could be read goes on.
Curve withPitchHeldAfter(Seconds time, const Note& note, Index mostPoints) {
  constexpr double kShareOfBend = 0.15;
  std::vector<Point> points = note.frequency.copyOfPoints();
  const Index kept = std::max<Index>(1, note.frequency.countUpTo(time - kEdgeOfOnset));
  if (kept + 3 > mostPoints || kept + 1 >= std::ssize(points) || time > note.duration() - kEdgeOfOnset ||
      time <= points.front().time ||
      std::any_of(points.begin() + kept, points.end(), [](const Point& point) { return point.locked; })) {
    return note.frequency;
  }
  points.resize(kept);
  const Seconds since = std::max(time / 2, time - kLastPitch);
  const Hertz pitch = (note.cyclesAt(time) - note.cyclesAt(since)) / (time - since);
  points.push_back({time, note.cyclesAt(time)});
  // With one point, a smooth curve would bend all the way to the end.
  for (const Seconds later : {std::lerp(time, note.duration(), kShareOfBend), note.duration()}) {
    points.push_back({later, note.cyclesAt(time) + pitch * (later - time)});
  }
  return Curve(std::move(points), note.frequency.shape());
}

}  // namespace

Note withQuietEndsFollowed(const Recording& recording, Note note, const Presence& presence,
                           Index mostPoints) {
  const Curve peaks = peaksOf(recording, note, presence);
  const TimeRange silence{soundingRangeOf(recordedOn(recording, leadingSideOf(recording)).signal).end,
                          recording.signal.duration()};
  const Index most = note.lowerAmplitude ? mostPoints / 2 : mostPoints;
  changeAmplitude(
      note, [&](const Curve& curve) { return withEndsFollowed(curve, presence, peaks, silence, most); });
  note.frequency =
      withPitchHeldAfter(std::min(presence.drowned, followedRangeOf(presence, note).end), note, mostPoints);
  return note;
}

}  // namespace wavematch
