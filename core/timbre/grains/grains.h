#pragma once

#include <set>

#include "core/dsp/progress.h"
#include "core/model/cycle.h"
#include "core/timbre/grains/grain_features.h"

/// A recording cut into grains and sorted by timbre (Bilous 2016).
namespace wavematch {

struct GrainOptions {
  std::set<Feature> features{Feature::LogBinergies, Feature::HarmonicRatios};
  std::optional<Index> clusters{};  ///< By default, that from 2 to 12 with the best silhouette.
  bool scaled =
      true;  ///< Powers in decibels, and each set at a fixed variance; else raw values, as in Bilous (2016).
  bool withLevel = true;  ///< Else the MFCCs lose their first, and ignore how loud a grain is.
  std::uint32_t seed = 1;
};

struct Grain {
  Index cluster = -1;  ///< −1 if it was dropped as silent: 60 dB under the loudest.
  std::optional<Hertz> pitch{};
  double strayness = 0;           ///< Its distance from its cluster's centre.
  std::array<double, 2> place{};  ///< On the map: along the features' two main axes.
};

struct Grains {
  Signal sound;
  std::vector<Grain> grains;  ///< Adjacent, in order of time.
  Index clusters = 0;
  std::optional<double> silhouette{};
  std::vector<Feature> uninformative{};  ///< Chosen, but the same for every grain.

  Frames grainFrames() const { return grainFramesAt(sound.sampleRate); }
  /// In order of time.
  std::vector<Index> membersOf(Index cluster) const;
};

/// Throws std::invalid_argument if there is no grain with sound in it.
Grains clusterGrains(Signal sound, const GrainOptions& options, Progress& progress);

/// The median of a cluster's pitches, if a third of its grains have one.
std::optional<Hertz> pitchOfCluster(const Grains& grains, Index cluster);
/// The mean period of a cluster's most typical grains; empty if it has no pitch.
Harmonics cycleOfCluster(const Grains& grains, Index cluster);

}  // namespace wavematch
