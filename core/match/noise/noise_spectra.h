#pragma once

#include "core/match/noise/noise_sources.h"

namespace wavematch {

/// The sources' spectra as bands hold them, in whole decibels. Steps are widened where the least is lost,
/// until there are at most `total` of them, or one for each source.
std::vector<std::vector<Decibels>> storedSpectraOf(const std::vector<NoiseSource>& sources, Index total);

}  // namespace wavematch
