#pragma once

#include <memory>

#include "core/dsp/complex_fft.h"
#include "core/model/note.h"
#include "core/synth/noise_table.h"

namespace wavematch {

/// The endless noise of a band that has a spectrum, with an RMS of 1: a loop of a second or two.
struct ShapedTable {
  double knotRate = 1;  ///< Knots in a second. There are only a few rates, so that bands can be mixed.
  FftBuffer pairs;
  bool brief = false;  ///< Too short to be read round and round. See `NoiseLoops`.

  /// Of a B-spline.
  std::span<const float> knots() const {
    return {reinterpret_cast<const float*>(pairs.values().data()), 2 * pairs.values().size()};
  }
};

/// The same on every machine and at every rate. It depends on neither the band's level nor its speed. Recent
/// tables are kept, so asking again costs nothing.
std::shared_ptr<const ShapedTable> shapedTable(std::uint32_t seed, const NoiseBand& band,
                                               NoiseLoops loops = NoiseLoops::Long);

}  // namespace wavematch
