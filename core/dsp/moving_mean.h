#pragma once

#include <cstdint>
#include <vector>

namespace wavematch {

/// What a moving mean does where its span would pass an end.
enum class MeanEnds : std::uint8_t {
  Sloped,  ///< The values are turned about the end, so that a slope runs on.
  Level,   ///< It is that of the nearest whole span, so it stays within the range of the values.
};

/// The mean over `steps` around each value. They are at least 1, and may be a fraction.
std::vector<double> movingMean(const std::vector<double>& values, double steps, MeanEnds ends);

}  // namespace wavematch
