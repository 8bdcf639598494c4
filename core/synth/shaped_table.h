#pragma once

#include <memory>
#include <optional>

#include "core/dsp/complex_fft.h"
#include "core/model/note.h"
#include "core/synth/noise_table.h"

namespace wavematch {

/// The endless noise of a band that has a spectrum, with an RMS of 1: a loop of a second or two, as the knots
/// of a B-spline.
struct ShapedTable {
  double knotRate = 1;  ///< Knots in a second. There are only a few rates, so that bands can be mixed.
  Index size = 0;       ///< Knots in the loop.
  std::optional<FftBuffer> pairs{};     ///< With `NoiseLoops::Long`, the knots two by two...
  std::vector<std::int16_t> rounded{};  ///< ...and else each as a whole number...
  float unit = 1;                       ///< ...of these. Their error lies about 90 dB under the noise.
  bool brief = false;                   ///< Too short to be read round and round. See `NoiseLoops`.
  std::uint32_t seedOfLaps = 0;         ///< For the places at which the laps of a brief loop begin.
};

/// The knots that a buffer holds in pairs.
inline std::span<const float> knotsIn(const FftBuffer& pairs) {
  return {reinterpret_cast<const float*>(pairs.values().data()), 2 * pairs.values().size()};
}

/// The same on every machine and at every rate. It depends on neither the band's level nor its speed. Recent
/// tables are kept, so asking again costs nothing.
std::shared_ptr<const ShapedTable> shapedTable(std::uint32_t seed, const NoiseBand& band,
                                               NoiseLoops loops = NoiseLoops::Long);

}  // namespace wavematch
