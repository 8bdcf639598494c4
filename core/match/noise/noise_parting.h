#pragma once

#include <functional>

#include "core/match/background/noise_floor.h"
#include "core/match/noise/noise_sources.h"

namespace wavematch {

/// Decides what of the noise is the note's, and what the background's. The factoring alone cannot: where the
/// note is quiet, either could explain all of it.
///
/// While the note is loud, the background is steady. Where it is faint, its noise may not become a much
/// larger share of it, and the background takes the rest.
class NoiseParting {
 public:
  /// `evidence` must outlive it.
  NoiseParting(const NoiseEvidence& evidence, const Note& note, const Presence& presence);

  /// The background's steady power in each mel band.
  std::span<const float> floors() const { return floors_; }
  /// With their first spectra and powers. There are none if the recording has no background.
  std::vector<NoiseSource> backgroundSources() const;

  /// Brings the powers back within those rules, after a round of the factoring.
  void enforce(std::span<NoiseSource> sources) const;

 private:
  /// Over the steps whose times count.
  NoiseFloor floorOver(Index band, const std::function<bool(Seconds)>& counts) const;
  float floorIn(Index band) const;
  /// For each step, the share of a source's floor that is surely there, though the note may hide it.
  std::vector<float> sureSharesOf(const NoiseSource& source) const;
  /// Over the band, by its bins.
  std::vector<float> floorSpectrumOf(Index firstBin, Index endBin) const;
  /// Returns the steps at which the limit holds the noise back.
  std::vector<bool> limitOwnNoise(std::span<NoiseSource> sources, bool onHarmonics) const;
  void steady(NoiseSource& source, const std::vector<bool>& overflows) const;

  const NoiseEvidence* evidence_;
  Presence presence_;
  TimeRange followed_;
  std::vector<Hertz> melEdges_;
  std::vector<float> floors_;
  std::vector<float> sureFloors_;  ///< Where the note is absent. They are 0 if it never is.
  std::vector<double> levels_;     ///< The note's own power at each step, before the amplitude curve.
};

}  // namespace wavematch
