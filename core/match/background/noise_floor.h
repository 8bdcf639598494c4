#pragma once

#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

/// The steady power under a sound.
struct NoiseFloor {
  double power = 0;
  Seconds lasts = 0;  ///< For so long the sound stays near it.
  double least =
      0;  ///< The same power if the course mostly keeps to it, and else the least that it comes to.
};

/// The lowest power at which a course lingers. A minimum would be misled by a file that is faded out, and a
/// median by a long decay. The powers lie `step` apart; those that are not above zero are left out.
NoiseFloor noiseFloorOf(std::vector<double> powers, Seconds step);

/// The mean of each power and of those within `reach` to each side. A negative one is unknown, and stays so.
std::vector<double> smoothedPowers(const std::vector<double>& powers, Index reach);

}  // namespace wavematch
