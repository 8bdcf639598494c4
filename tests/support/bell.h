#pragma once

#include <vector>

#include "core/dsp/signal.h"
#include "core/model/note.h"

namespace wavematch::test {

struct BellMode {
  Hertz frequency;
  double level;   ///< At the strike.
  Seconds decay;  ///< To fall by 60 dB.
};

/// The first two and the fourth are overtones of `bellNote`, and the rest are its resonances. The last two
/// beat.
inline const std::vector<BellMode> kBellModes{{300, 0.1, 6},  {610, 0.2, 4},     {730, 0.05, 3},
                                              {1190, 0.1, 2}, {2003, 0.06, 1.5}, {2007, 0.03, 1.5}};

/// A bell at 300 Hz. Its cycle is loud at the harmonics that its overtones stand in for.
Note bellNote(Seconds duration = 1.5);

/// How much louder `after` is than `before` over some times, within `reach` of a frequency.
Decibels changeNear(const Signal& before, const Signal& after, Hertz frequency, TimeRange times,
                    Hertz reach = 20);

}  // namespace wavematch::test
