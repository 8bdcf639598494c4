#pragma once

#include "core/dsp/fft.h"
#include "core/match/curves/curve_targets.h"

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

  /// The weighted samples themselves.
  std::span<const Complex> values() const { return levels_.front().values; }
  std::span<const float> weights() const { return levels_.front().weights; }

  /// Calls `visit(own, others)` for each piece of detail of two pyramids with the same weights, where their
  /// energies add up to more than `least`, and for their coarsest samples. Each is scaled so that its power
  /// is its energy.
  template <typename Visit>
  void forEachPieceWith(const DetailPyramid& other, float least, Visit visit) const {
    for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
      const Level& own = levels_[depth];
      const Level& beside = other.levels_[depth];
      const bool coarsest = own.details.empty();
      for (std::size_t i = 0; i < own.values.size(); ++i) {
        if (coarsest || own.energies[i] + beside.energies[i] > least) {
          const float scale = std::sqrt(own.weights[i]);
          visit(scale * (coarsest ? own.values : own.details)[i],
                scale * (coarsest ? beside.values : beside.details)[i]);
        }
      }
    }
  }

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
