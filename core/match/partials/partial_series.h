#pragma once

#include <span>
#include <vector>

#include "core/dsp/units.h"

/// Where the partials of a note lie in its power spectrum.
namespace wavematch {

/// A stiff string's partial k lies at scale · k · √(1 + stiffness · k²) times the pitch.
struct Series {
  double scale = 1;
  double stiffness = 0;

  double ratioOf(double harmonic) const {
    return scale * harmonic * std::sqrt(1 + stiffness * square(harmonic));
  }
};

/// The series that best meets the peaks; the plain harmonic one unless another is clearly better.
Series findSeries(std::span<const float> power, double binsPerHarmonic);

/// In bins.
struct Peak {
  Index low = 0;
  Index centre = 0;
  Index high = 0;
};

/// The peaks that stand well above their surroundings and hold at least `leastEnergy`, each with the
/// valleys to its sides. `width` bins count as one.
std::vector<Peak> prominentPeaks(std::span<const float> power, Index width, double leastEnergy);

}  // namespace wavematch
