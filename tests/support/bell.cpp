#include "tests/support/bell.h"

#include <cmath>

#include "tests/support/sounds.h"

namespace wavematch::test {

Note bellNote(Seconds duration) {
  constexpr int kSteps = 50;
  Note note = sineNote(300, 1, duration);
  note.cycle.harmonics = {{0.1}, {0.2}, {0}, {0.1}};
  for (const BellMode& mode : kBellModes) {
    std::vector<Point> points(kSteps + 1);
    for (int i = 0; i <= kSteps; ++i) {
      const Seconds time = i * duration / kSteps;
      points[i] = {time, mode.level * gainOfDecibels(-60 * time / mode.decay)};
    }
    const double ratio = mode.frequency / note.cycle.frequency;
    if (std::abs(wrapped(ratio)) < 0.1) {
      note.overtones.push_back(
          {static_cast<int>(nearestWhole(ratio)), ratio, Curve(points), Curve::constant(0)});
    } else {
      note.resonances.push_back({mode.frequency, Curve(points), Curve::constant(1)});
    }
  }
  return note;
}

Decibels changeNear(const Signal& before, const Signal& after, Hertz frequency, TimeRange times,
                    Hertz reach) {
  const auto powerOf = [&](const Signal& sound) {
    return powerBetween(excerpt(sound, times), frequency - reach, frequency + reach);
  };
  return decibelsOfGain(std::sqrt(powerOf(after) / powerOf(before)));
}

}  // namespace wavematch::test
