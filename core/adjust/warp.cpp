#include "core/adjust/warp.h"

#include <numeric>

#include "core/adjust/tone.h"
#include "core/model/edits/cycle_retiming.h"
#include "core/model/level_curves.h"
#include "core/model/part_layout.h"

namespace wavematch {
namespace {

Curve movedLevel(const Curve& level, const Warp& warp) {
  return level.size() == 1 ? level
                           : warp.moved(level, 0, [](const Point& point, Seconds) { return point.value; });
}

CyclePoints movedCyclePoints(const CyclePoints& points, const Warp& warp) {
  std::vector<Point> places;
  for (const CyclePoint& point : points.points()) {
    places.push_back({std::min(warp(point.time), 2 * kLongestSound), point.time});
  }
  return cyclePointsRetimed(points, places);
}

/// A phase or a count of cycles, with the slopes that it had.
Curve movedAtItsSlopes(const Curve& curve, double outerSlope, const Warp& warp) {
  const std::vector<Seconds>& corners = warp.corners();
  return warp.moved(curve, outerSlope, [&](const Point& point, Seconds) {
    double value = point.value;
    for (std::size_t i = 1; i < corners.size() && corners[i - 1] < point.time; ++i) {
      const double factor = (warp(corners[i]) - warp(corners[i - 1])) / (corners[i] - corners[i - 1]);
      const double reached = point.time < corners[i] ? point.value : curve.valueAt(corners[i], outerSlope);
      value += (factor - 1) * (reached - curve.valueAt(corners[i - 1], outerSlope));
    }
    return value;
  });
}

/// The partial keeps its tuning. Its slips of phase move with its dips in level. Slowed down, they keep their
/// size; hurried, they would then be heard as a wobble of the pitch.
template <typename Partial>
void movePhases(std::vector<Partial>& partials, const Note& note, const Warp& warp) {
  const TimeRange range{warp.corners().front(), warp.corners().back()};
  for (Partial& partial : partials) {
    if (partial.phase.size() > 1 && warp(range.end) < range.end) {
      partial.phase = movedAtItsSlopes(partial.phase, 0, warp);
    } else if (partial.phase.size() > 1) {
      const Hertz detuning = typicalDetuningOf(partial.level, partial.phase, note, range);
      partial.phase = warp.moved(partial.phase, 0, [detuning](const Point& point, Seconds time) {
        return point.value + kTwoPi * detuning * (time - point.time);
      });
    }
  }
}

/// The mean over `reach` to each side of its points within `range`, which is less near the ends of that.
Curve calmed(const Curve& curve, TimeRange range, Seconds reach) {
  constexpr Index kProbesOfWaver = 8;
  std::vector<Point> points;
  for (const Point& point : curve.points()) {
    const Seconds near = std::min({reach, (point.time - range.start) / 2, range.end - point.time});
    if (near <= 0 || point.locked) {
      points.push_back(point);
    } else if (points.empty() || point.time > points.back().time + near / 2) {
      const std::vector<double> values =
          curve.sampled(probesOver({point.time - near, point.time + near}, kProbesOfWaver));
      points.push_back({point.time, std::reduce(values.begin(), values.end()) / kProbesOfWaver});
    }
  }
  return Curve(std::move(points), curve.shape());
}

}  // namespace

Note withLayersWarped(const Note& note, const Warp& warp) {
  return withEachSide(note, [&](Note channel, Side) {
    if (TimeRange& loop = channel.sustain.loop; !loop.empty()) {
      loop = {std::min(warp(loop.start), kLongestSound), std::min(warp(loop.end), kLongestSound)};
    }
    channel.cyclePoints = movedCyclePoints(channel.cyclePoints, warp);
    movePhases(channel.overtones, note, warp);
    movePhases(channel.resonances, note, warp);
    changeLevels(channel, [&](const Curve& level) { return movedLevel(level, warp); });
    return channel;
  });
}

Note withAllWarped(const Note& note, const Warp& warp) {
  Note result = withLayersWarped(note, warp);
  if (!note.frequency.empty()) {
    result.frequency = movedAtItsSlopes(note.frequency, note.cycle.frequency, warp);
  }
  return result;
}

Note withPartialsCalmed(Note note, TimeRange range, Seconds reach) {
  return withEachSide(std::move(note), [&](Note channel, Side) {
    forEachPartial(channel, [&](auto& partial, Index) {
      // One with a plain phase only dies away.
      if (partial.phase.countUpTo(range.end) - partial.phase.countUpTo(range.start) > 2) {
        partial.level = calmed(partial.level, range, reach);
        partial.phase = calmed(partial.phase, range, reach);
      }
    });
    return channel;
  });
}

Note withLengthAtLeast(Note note, Seconds duration) {
  note.frames =
      std::max<Frames>(note.frames, std::llround(std::min(duration, kLongestSound) * note.sampleRate));
  return note;
}

}  // namespace wavematch
