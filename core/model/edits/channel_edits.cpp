#include "core/model/edits/channel_edits.h"

#include <set>
#include "core/model/channel_check.h"
#include "core/model/curve_peak.h"
#include "core/model/curve_points.h"
#include "core/model/cycle_course.h"
#include "core/model/edits/followed_harmonics.h"

namespace wavematch {
namespace {

// Of a curve's peak. Beside a dip in one channel, the other's level must not leap.
constexpr double kFaintestFollowedLevel = 0.05;
constexpr double kUnchanged = 1e-9;

/// `other`, moved by `scaleAt(time)` for each unit by which `before` has moved. It gains points where it
/// must.
template <typename Scale>
Curve withChangeAdded(const Curve& other, const Curve& before, const Curve& after, Scale scaleAt) {
  const TimeRange range = rangeOfChange(before, after);
  const auto changeAt = [&](Seconds time) { return after.valueAt(time) - before.valueAt(time); };
  std::vector<Seconds> times = pointTimesOf(Curve(pointsWithTimes(before, pointTimesOf(after))));
  const bool changed =
      std::ranges::any_of(times, [&](Seconds time) { return std::abs(changeAt(time)) > kUnchanged; });
  std::erase_if(times, [range](Seconds time) { return time < range.start || time > range.end; });
  std::vector<Point> points = pointsWithTimes(other, times);
  for (Point& point : points) {
    point.value += changeAt(point.time) * scaleAt(point.time);
  }
  return changed ? Curve(std::move(points), other.shape()) : other;
}

Curve followedLevel(const Curve& other, const Curve& before, const Curve& after) {
  if (before == after) {
    return other;
  }
  if (const auto tie = gainBetween(before, other)) {
    return withGain(after, *tie);
  }
  if (const auto gain = gainBetween(before, after)) {
    return withGain(other, *gain);
  }
  const auto floorOf = [](const Curve& level) {
    return kFaintestFollowedLevel * std::abs(peakValueOf(level)) + kUnchanged;
  };
  const auto balanceAt = [&, ofOther = floorOf(other), ofOwn = floorOf(before)](Seconds time) {
    return (std::abs(other.valueAt(time)) + ofOther) / (std::abs(before.valueAt(time)) + ofOwn);
  };
  return mapped(withChangeAdded(other, before, after, balanceAt),
                [](double level) { return std::clamp(level, 0.0, kHighestGain); });
}

Curve followedPhase(const Curve& other, const Curve& before, const Curve& after) {
  if (before == after) {
    return other;
  }
  if (const auto tie = turnBetween(before, other)) {
    return withTurn(after, *tie);
  }
  if (const auto turn = turnBetween(before, after)) {
    return withTurn(other, *turn);
  }
  return withChangeAdded(other, before, after, [](Seconds) { return 1.0; });
}

/// The other channel's points at the times of the `edited` ones. Their waves follow those if `linked`.
CyclePoints followedCyclePoints(const Note& other, const Note& before, const CyclePoints& edited,
                                bool linked) {
  if (edited == before.cyclePoints) {
    return other.cyclePoints;
  }
  const auto waveOf = [](const Note& channel, Seconds time) {
    return channel.cyclePoints.empty() ? asCyclePoint(channel.cycle.harmonics)
                                       : cycleAt(channel.cyclePoints, time);
  };
  // Points either come and go, or move.
  const bool moved = edited.size() == before.cyclePoints.size();
  return withEachPoint(edited, [&, index = Index{0}](CyclePoint& point) mutable {
    const Seconds source = moved ? before.cyclePoints[index++].time : point.time;
    const Index same = before.cyclePoints.times().countUpTo(source) - 1;
    const bool existed = same >= 0 && before.cyclePoints[same].time == source;
    const bool follows = (linked || source != point.time) &&
                         !(existed && before.cyclePoints[same].harmonics == point.harmonics);
    Harmonics own = existed ? other.cyclePoints[same].harmonics : waveOf(other, source);
    point.recorded = existed && !follows ? other.cyclePoints[same].recorded : point.recorded;
    point.harmonics =
        follows ? followedHarmonics(std::move(own), waveOf(before, source), point.harmonics) : own;
  });
}

void follow(std::vector<PartialCurves>& other, const std::vector<PartialCurves>& before,
            const std::vector<PartialCurves>& after) {
  for (std::size_t i = 0; i < other.size(); ++i) {
    other[i] = {followedLevel(other[i].level, before[i].level, after[i].level),
                followedPhase(other[i].phase, before[i].phase, after[i].phase)};
  }
}

}  // namespace

Note withChannelEdited(const Note& note, Side side, Note edited, Linking linking) {
  if (!isStereo(note)) {
    return edited;
  }
  ChannelParts other = partsOf(note, otherSide(side));
  if (!edited.cyclePoints.empty() || !note.cyclePoints.empty()) {
    other.cyclePoints = followedCyclePoints(channelOf(note, otherSide(side)), channelOf(note, side),
                                            edited.cyclePoints, linking == Linking::Together);
  }
  requireInStep(edited, other);
  if (linking == Linking::Together) {
    const ChannelParts before = partsOf(note, side);
    const ChannelParts after = partsOf(edited, Side::Left);
    other.harmonics = followedHarmonics(std::move(other.harmonics), before.harmonics, after.harmonics);
    follow(other.overtones, before.overtones, after.overtones);
    follow(other.resonances, before.resonances, after.resonances);
    for (std::size_t i = 0; i < other.noise.size(); ++i) {
      other.noise[i].level = followedLevel(other.noise[i].level, before.noise[i].level, after.noise[i].level);
    }
  } else {
    // Its spectra are shared, so it cannot follow one channel's harmonics.
    edited.noise = channelOf(note, side).noise;
  }
  Note second = edited;
  second.right = std::move(other);
  second = channelOf(std::move(second), Side::Right);
  return side == Side::Left ? stereoOf(std::move(edited), second) : stereoOf(std::move(second), edited);
}

}  // namespace wavematch
