#pragma once

#include "core/dsp/fft.h"
#include "core/match/curve_targets.h"

namespace wavematch {

/// A partial's complex level, thinned out to where it has detail worth points.
struct PartialTrack {
  std::vector<Seconds> times;
  std::vector<double> weights;
  std::vector<Complex> clean;  ///< Without the rest of the detail, so its phase unwraps.
  std::vector<Complex> raw;
  Seconds closest = 0;  ///< The least spacing of the times.
};

/// Weighted complex samples as ever coarser versions and the detail that each lacks (Burt and Adelson
/// 1983). An attack has detail at fine scales and a beat at coarse ones; noise has little anywhere.
class DetailPyramid {
 public:
  DetailPyramid() = default;
  DetailPyramid(std::vector<Complex> values, std::vector<float> weights);

  /// Adds the energy of each piece of detail above `least`: about what one point could win there.
  void listEnergies(float least, std::vector<float>& energies) const;

  /// Keeps the detail whose energy is above `threshold`.
  PartialTrack track(std::span<const Seconds> times, float threshold) const;
  /// With each sample's weight multiplied by its boost, if any are given.
  PartialTrack track(std::span<const Seconds> times, float threshold, std::span<const float> boosts) const;

 private:
  struct Level {
    std::vector<Complex> values;
    std::vector<float> weights;
    std::vector<Complex> details{};
    std::vector<float> energies{};
  };

  std::vector<Level> levels_;  ///< From the finest.
};

}  // namespace wavematch
