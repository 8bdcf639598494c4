#include "core/model/edits/splicing.h"

#include "core/model/edits/cycle_retiming.h"
#include "core/model/level_curves.h"

namespace wavematch {
namespace {

bool isCut(const Piece& before, const Piece& after) {
  return before.source.end != after.source.start && !before.fitsAsItIs && !after.fitsAsItIs;
}

Curve withStraightPieces(const Curve& curve) {
  return curve.shape() == CurveShape::Smooth ? Curve(curve.copyOfPoints()) : curve;
}

Curve splicedLevel(const Curve& curve, std::span<const Piece> pieces) {
  const Curve corners = withStraightPieces(curve);
  std::vector<Point> points;
  Seconds start = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const auto& [source, length, fits] = pieces[i];
    const Seconds join = std::min(kSplice, source.length() / 3);
    const bool cutBefore = i > 0 && isCut(pieces[i - 1], pieces[i]);
    const bool cutAfter = i + 1 < pieces.size() && isCut(pieces[i], pieces[i + 1]);
    for (const Seconds time : timesWithin(fits ? corners : curve, {source.start + (cutBefore ? join : 0),
                                                                   source.end - (cutAfter ? join : 0)})) {
      appendIfLater(points, {start + (time - source.start) * length / source.length(), curve.valueAt(time)});
    }
    start += length;
  }
  return Curve(std::move(points), curve.shape());
}

/// For cycles and phases: the slope is kept, and the value runs on through each cut.
Curve splicedPhase(const Curve& curve, std::span<const Piece> pieces, double outerSlope = 0) {
  std::vector<Point> points{{0, curve.valueAt(0, outerSlope)}};
  const Curve corners = withStraightPieces(curve);
  for (const auto& [source, length, fits] : pieces) {
    const Point start = points.back();
    const double stretch = length / source.length();
    const double first = curve.valueAt(source.start, outerSlope);
    for (const Seconds time : timesWithin(fits ? corners : curve, source)) {
      appendIfLater(points, {start.time + stretch * (time - source.start),
                             start.value + stretch * (curve.valueAt(time, outerSlope) - first)});
    }
  }
  return Curve(std::move(points), curve.shape());
}

}  // namespace

std::vector<Seconds> timesWithin(const Curve& curve, TimeRange range) {
  const int parts = curve.shape() == CurveShape::Smooth ? 4 : 1;
  std::vector<Seconds> times{range.start};
  for (Index i = std::max<Index>(0, curve.countUpTo(range.start) - 1);
       i < curve.size() && curve[i].time < range.end; ++i) {
    const Seconds next = curve[std::min(i + 1, curve.size() - 1)].time;
    for (int part = 0; part < parts; ++part) {
      const Seconds time = std::lerp(curve[i].time, next, static_cast<double>(part) / parts);
      if (time > times.back() + kLeastGap && time < range.end - kLeastGap) {
        times.push_back(time);
      }
    }
  }
  times.push_back(range.end);
  return times;
}

void appendIfLater(std::vector<Point>& points, Point point) {
  if (points.empty() || point.time > points.back().time + kLeastGap / 2) {
    points.push_back(point);
  }
}

CyclePoints splicedCyclePoints(const CyclePoints& points, std::span<const Piece> pieces) {
  std::vector<Point> places;
  Seconds start = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const auto& [source, length, fits] = pieces[i];
    const bool cutBefore = i > 0 && isCut(pieces[i - 1], pieces[i]);
    const TimeRange kept{source.start + (cutBefore ? std::min(kSplice, source.length() / 3) : 0), source.end};
    for (const Seconds time :
         i == 0 || i + 2 >= pieces.size() ? timesWithin(points.times(), kept) : std::vector<Seconds>()) {
      appendIfLater(places, {start + (time - source.start) * length / source.length(), time});
    }
    start += length;
  }
  return cyclePointsRetimed(points, places);
}

Note splicedChannel(Note note, std::span<const Piece> pieces) {
  changeLevels(note,
               [&](const Curve& level) { return level.size() == 1 ? level : splicedLevel(level, pieces); });
  note.frequency = splicedPhase(note.frequency, pieces, note.cycle.frequency);
  for (Overtone& overtone : note.overtones) {
    overtone.phase = splicedPhase(overtone.phase, pieces);
  }
  for (Resonance& resonance : note.resonances) {
    resonance.phase = splicedPhase(resonance.phase, pieces);
  }
  note.cyclePoints = splicedCyclePoints(note.cyclePoints, pieces);
  note.cycle.sourceTime.reset();
  return note;
}

}  // namespace wavematch
