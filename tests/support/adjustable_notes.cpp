#include "tests/support/adjustable_notes.h"

namespace wavematch::test {
namespace {

Curve curveThrough(Seconds duration, Seconds step, const OfTime& valueAt,
                   CurveShape shape = CurveShape::Linear) {
  std::vector<Point> points;
  for (Index i = 0; i <= nearestWhole(duration / step); ++i) {
    points.push_back({i * step, valueAt(i * step)});
  }
  return Curve(std::move(points), shape);
}

}  // namespace

Note heldNote(Cents depth) {
  Note note = sineNote(220, 1, 3);
  note.cycle.harmonics.clear();
  for (const double level : sawLevels(8)) {
    note.cycle.harmonics.push_back({level, 20 * level});
  }
  note.amplitude = curveThrough(3, 0.01, [depth](Seconds t) {
    const double swing = depth > 0 ? 0.1 * std::sin(kTwoPi * 5.5 * t) : 0;
    return std::clamp(std::min(t / 0.1, (2.8 - t) / 0.3), 0.0, 1.0) * (1 + swing);
  });
  if (depth > 0) {
    note.frequency = curveThrough(3, 0.02, vibratoCycles(220, depth), CurveShape::Smooth);
  }
  return note;
}

Note pluckedNote() {
  Note note = sineNote(220, 1, 2);
  note.cycle.harmonics.clear();
  note.amplitude = curveThrough(2, 0.02, [](Seconds t) { return t == 0 ? 0 : gainOfDecibels(-20 * t); });
  for (int k = 1; k <= 6; ++k) {
    note.cycle.harmonics.push_back({0.3 / k, 0});
    note.overtones.push_back(
        {k, k * std::sqrt((1 + 0.001 * k * k) / 1.001),
         curveThrough(2, 0.02, [k](Seconds t) { return 0.3 / k * gainOfDecibels(-20 * (k - 1) * t); }),
         Curve::constant(0)});
  }
  return note;
}

}  // namespace wavematch::test
