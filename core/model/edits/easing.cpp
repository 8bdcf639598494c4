#include "core/model/edits/easing.h"

namespace wavematch {
namespace {

constexpr Seconds kEasingTime = 0.04;  // Too slow to click.
constexpr Decibels kUnheardLevelStep = 1;
constexpr Cents kUnheardPitchStep = 2;
constexpr Cents kLeastEasedRetuning = 10;
constexpr Seconds kShortestEasedStretch = 4 * kEasingTime;

bool soundsDifferent(double gain, double other) {
  return std::abs(decibelsOfGain(gain) - decibelsOfGain(other)) > kUnheardLevelStep;
}

/// The index of the nearest point beyond `time` on one side, −1 or 1, if there is room to ease before it.
std::optional<Index> distantNeighbour(const Curve& curve, Seconds time, int side) {
  const Index index = side < 0 ? curve.countUpTo(std::nextafter(time, -1.0)) - 1 : curve.countUpTo(time);
  const bool distant =
      index >= 0 && index < curve.size() && std::abs(curve[index].time - time) > 2 * kEasingTime;
  return distant ? std::optional(index) : std::nullopt;
}

Hertz meanPitchOf(const Curve& cycles, Index from, Index to) {
  return (cycles[to].value - cycles[from].value) / (cycles[to].time - cycles[from].time);
}

Note withRoomRound(Note note, CurveId id, const Point& locked, TimeRange times) {
  for (const int side : {-1, 1}) {
    const Seconds edge = std::clamp(locked.time + side * kEasingTime, times.start, times.end);
    const auto isBetween = [&](const Point& point) {
      return !point.locked && side * (point.time - locked.time) > 0 && side * (edge - point.time) > 0;
    };
    const Curve curve = curveOf(note, id);
    if (std::ranges::any_of(curve.points(), isBetween) &&
        soundsDifferent(locked.value, curve.valueAt(edge))) {
      std::vector<Point> points = curveOf(withPointAt(note, id, edge).note, id).copyOfPoints();
      std::erase_if(points, isBetween);
      note = withCurve(note, id, Curve(std::move(points), curve.shape()));
    }
  }
  return note;
}

}  // namespace

bool rises(const Curve& curve) {
  return std::ranges::adjacent_find(curve.points(), std::greater_equal(), &Point::value) ==
         curve.points().end();
}

Note withLevelsEased(Note note, CurveId id, const Curve& before, TimeRange times) {
  for (const Point& point : before.points()) {
    if (point.locked && times.contains(point.time)) {
      note = withRoomRound(std::move(note), id, point, times);
    }
  }
  for (const auto& [end, side] : {std::pair(times.start, -1), std::pair(times.end, 1)}) {
    const Seconds outside = end + side * kEasingTime;
    if (distantNeighbour(curveOf(note, id), end, side) &&
        soundsDifferent(before.valueAt(outside), curveOf(note, id).valueAt(outside))) {
      const Insertion anchor = withPointAt(withPointAt(note, id, end).note, id, outside);
      note = withPointValue(anchor.note, anchor.point, before.valueAt(outside));
    }
  }
  return note;
}

Note withPitchEased(Note note, TimeRange times) {
  for (const auto& [end, side] : {std::pair(times.start, -1), std::pair(times.end, 1)}) {
    const Curve curve = note.frequency;
    const std::optional<Index> neighbour = distantNeighbour(curve, end, side);
    if (neighbour && curve.shape() == CurveShape::Smooth) {
      const Cycles cycles = note.cyclesAt(end);
      const Hertz mean = (curve[*neighbour].value - cycles) / (curve[*neighbour].time - end);
      if (std::abs(centsBetween(mean, note.pitchAt(end))) > kUnheardPitchStep) {
        const Insertion anchor = withPointAt(note, CurveId::Frequency, end + side * kEasingTime);
        note = withPointValue(anchor.note, anchor.point, cycles + side * kEasingTime * mean);
      }
    }
  }
  return note;
}

Insertion withStretchRetunedEvenly(const Note& note, Index last, Cycles extra) {
  const Curve& curve = note.frequency;
  const Note plain = withStretchRetuned(note, last, extra);
  const Hertz pitch = meanPitchOf(curve, last - 1, last);
  const Hertz wanted = meanPitchOf(plain.frequency, last - 1, last);
  TimeRange times{curve[last - 1].time, curve[last].time};
  if (curve.shape() != CurveShape::Smooth || times.length() < kShortestEasedStretch) {
    return {plain, {CurveId::Frequency, last}};
  }
  Note eased = note;
  for (const auto& [end, side] : {std::pair(last - 1, -1), std::pair(last, 1)}) {
    if (end + side < 0 || end + side >= curve.size()) {
      continue;
    }
    const Seconds beside = std::abs(curve[end + side].time - curve[end].time);
    // An earlier retuning has left its easing there, which belongs to this stretch.
    if (std::abs(beside - kEasingTime) < 1e-9 &&
        std::abs(centsBetween(pitch, meanPitchOf(curve, end, end + side))) < kLeastEasedRetuning) {
      (side < 0 ? times.start : times.end) = curve[end + side].time;
    } else if (std::abs(centsBetween(pitch, wanted)) >= kLeastEasedRetuning) {
      eased = withPointAt(eased, CurveId::Frequency, curve[end].time - side * kEasingTime).note;
      if (beside >= kShortestEasedStretch) {
        eased = withPointAt(eased, CurveId::Frequency, curve[end].time + side * kEasingTime).note;
      }
    }
  }
  eased.frequency = withValues(eased.frequency, [&](const Point& point) {
    return point.value + (wanted - pitch) * std::clamp(point.time - times.start, 0.0, times.length());
  });
  return rises(eased.frequency)
             ? Insertion{eased, {CurveId::Frequency, eased.frequency.countUpTo(curve[last].time) - 1}}
             : Insertion{plain, {CurveId::Frequency, last}};
}

}  // namespace wavematch
