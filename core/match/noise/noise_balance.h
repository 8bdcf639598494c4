#pragma once

#include "core/match/noise/noise_sources.h"

namespace wavematch {

/// How a source of noise sounds in two channels.
struct NoiseBalance {
  double left = 1;  ///< Gains, whose squares have a mean of 1.
  double right = 1;
  double likeness = 1;  ///< The correlation of the two.
};

/// For each source, that of what the partials have left of the recording, wherever the source is heard.
std::vector<NoiseBalance> balancesOf(const std::vector<NoiseSource>& sources, const NoiseEvidence& evidence);

}  // namespace wavematch
