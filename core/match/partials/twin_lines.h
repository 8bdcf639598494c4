#pragma once

#include <span>
#include <vector>

#include "core/dsp/units.h"

namespace wavematch {

/// Where an overtone's band holds two or three sharp lines and little else, their bins within `power`,
/// rising; else nothing. Reeds or oscillators that are tuned apart give those. One partial could follow their
/// quick beats only with hundreds of points.
std::vector<Index> twinLinesIn(std::span<const float> power, double binsInHertz, Hertz frequency);

}  // namespace wavematch
