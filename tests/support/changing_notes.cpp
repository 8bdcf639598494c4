#include "tests/support/changing_notes.h"

namespace wavematch::test {

Note randomPointedNote(std::mt19937& random, Index points, Seconds duration) {
  Note note = randomNote(random, CurveShape::Smooth, 4, duration);
  std::vector<CyclePoint> cycles(points);
  for (Index i = 0; i < points; ++i) {
    cycles[i] = {duration * (i + uniform(random, 0.2, 0.8)) / points, Harmonics(10 + random() % 10)};
    for (Harmonic& harmonic : cycles[i].harmonics) {
      harmonic = {gainOfDecibels(uniform(random, -50, -6)), uniform(random, -8, 8)};
    }
  }
  note.cyclePoints = CyclePoints(std::move(cycles));
  return note;
}

Signal dullingString(Seconds duration, Hertz stretch) {
  return signalOf(duration, [stretch](Seconds time) {
    double sum = 0;
    for (int k = 1; k <= 8; ++k) {
      sum += 0.3 / k * gainOfDecibels(-6 * k * time) *
             std::cos(kTwoPi * (220 * k + stretch * k * k) * time + k * k);
    }
    return std::min(1.0, time / 0.005) * sum;
  });
}

Decibels levelOver(const Signal& sound, TimeRange times) {
  return decibelsOfGain(rmsOf(excerpt(sound, times).samples));
}

}  // namespace wavematch::test
