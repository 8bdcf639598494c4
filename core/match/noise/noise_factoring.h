#pragma once

#include "core/match/noise/noise_sources.h"

namespace wavematch {

/// Finds the spectra and powers of sources of noise that, with the partials, best give the recording's long
/// and short frames together. It is a non-negative factorisation under the divergence of Itakura and Saito
/// (Févotte, Bertin and Durrieu 2009), so a faint gap counts as much as a loud harmonic.
class NoiseFactoring {
 public:
  /// `evidence` must outlive it, and it must always be given sources in the same places.
  NoiseFactoring(const NoiseEvidence& evidence, std::span<const NoiseSource> sources, int sampleRate);

  /// For the note's own sources. `floors` are the background's powers in the mel bands.
  void giveFirstPowers(std::span<NoiseSource> sources, std::span<const float> floors) const;
  /// One round.
  void improve(std::span<NoiseSource> sources) const;

 private:
  /// Where a frame hears a source: its spectrum moved up by `first` bins and by each more, times `taps`.
  struct Smear {
    Index first = 0;
    std::vector<float> taps{1};
  };
  /// The two sides of a gradient. An unknown is multiplied by `up` over `down`.
  struct Pulls {
    std::vector<float> up;
    std::vector<float> down;

    explicit Pulls(std::size_t size) : up(size), down(size) {}
  };
  struct SourcePulls {
    Pulls bins;
    Pulls steps;
  };
  struct MelShare {
    Index band;
    float share;
  };

  static Smear smearOf(const NoiseSource& source, const LongFrame& frame);
  std::vector<MelShare> melSharesOf(const NoiseSource& source) const;
  std::vector<SourcePulls> pullsOfFrames(std::span<const NoiseSource> sources, Index first, Index end) const;
  void addPullsOfSteps(std::span<const NoiseSource> sources, Index first, Index end,
                       std::vector<SourcePulls>& pulls) const;

  const NoiseEvidence* evidence_;
  std::vector<float> binWeights_;
  std::vector<std::vector<Smear>> smears_;  ///< For each frame and source.
  Index margin_ = 0;                        ///< No smear reaches further.
  std::vector<double> melPlaces_;           ///< Of each bin: mel band m has its top at m.
};

}  // namespace wavematch
