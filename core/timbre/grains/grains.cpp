#include "core/timbre/grains/grains.h"

#include <numeric>
#include <stdexcept>
#include <utility>

#include "core/analysis/pitch/harmonic_frames.h"
#include "core/dsp/parallel.h"
#include "core/dsp/statistics.h"
#include "core/timbre/grains/k_means.h"

namespace wavematch {
namespace {

constexpr Index kRestarts = 20;
constexpr Index kMostChosenClusters = 12;
constexpr Index kGrainsAtOnce = 200;

std::span<const float> samplesOfGrain(const Grains& grains, Index grain) {
  return std::span(grains.sound.samples).subspan(grain * grains.grainFrames(), grains.grainFrames());
}

std::vector<Index> soundingGrains(const Grains& grains) {
  Row levels(grains.grains.size());
  for (Index i = 0; i < std::ssize(levels); ++i) {
    levels[i] = rmsOf(samplesOfGrain(grains, i));
  }
  const double quietest = levels.empty() ? 0 : gainOfDecibels(-60) * std::ranges::max(levels);
  std::vector<Index> sounding;
  for (Index i = 0; i < std::ssize(levels); ++i) {
    if (levels[i] > quietest) {
      sounding.push_back(i);
    }
  }
  return sounding;
}

/// A grain holds two periods only above 100 Hz, so a lower pitch is sought around it.
std::optional<Hertz> pitchOfGrain(const Grains& grains, Index grain) {
  const int rate = grains.sound.sampleRate;
  const std::optional<Hertz> within = yinPitch(samplesOfGrain(grains, grain), rate);
  return within ? within
                : yinPitch(excerpt(grains.sound, (grain - 1) * grains.grainFrames(), 3 * grains.grainFrames())
                               .samples,
                           rate);
}

/// A grain with no value gets the median of the others'.
void fillGaps(Rows& values) {
  Row typical(std::ranges::max(values, {}, &Row::size).size());
  for (std::size_t d = 0; d < typical.size(); ++d) {
    Row known;
    for (const Row& row : values) {
      if (!row.empty()) {
        known.push_back(row[d]);
      }
    }
    typical[d] = median(std::move(known));
  }
  std::ranges::replace(values, Row(), typical);
}

/// Subtracts the mean. Returns the total deviation, or 0 if it is no more than rounding.
double centre(Rows& values) {
  double variance = 0;
  double size = 0;
  for (std::size_t d = 0; d < values.front().size(); ++d) {
    const double mean = std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(),
                                              [d](const Row& row) { return row[d]; }) /
                        values.size();
    size += square(mean);
    for (Row& row : values) {
      row[d] -= mean;
      variance += square(row[d]) / values.size();
    }
  }
  return variance > 1e-9 * size + 1e-30 ? std::sqrt(variance) : 0;
}

/// Left as powers, the few loudest grains would decide everything.
void toDecibels(Rows& values, Feature feature) {
  if (feature != Feature::Binergies && feature != Feature::LogBinergies && feature != Feature::XBins &&
      feature != Feature::HarmonicRatios) {
    return;
  }
  for (Row& row : values) {
    const double floor = row.empty() ? 0 : 1e-9 * std::ranges::max(row) + 1e-30;
    std::ranges::transform(row, row.begin(),
                           [floor](double power) { return 10 * std::log10(power + floor); });
  }
}

/// A single number must not outweigh a whole spectrum, nor may the ratios, which are noisy.
double weightOf(Feature feature) {
  if (feature == Feature::HarmonicRatios) {
    return 0.3;
  }
  return feature == Feature::Rms || feature == Feature::Crossings || feature == Feature::Rolloff ? 0.6 : 1;
}

Rows featuresOf(Grains& grains, const std::vector<Index>& sounding, const GrainOptions& options,
                Progress& progress) {
  const std::vector<Feature> features(options.features.begin(), options.features.end());
  // The level would otherwise count twice, and the first MFCC varies more than all the rest.
  const bool levelInMfcc = options.withLevel && !(options.scaled && options.features.contains(Feature::Rms));
  std::vector<Rows> sets(features.size(), Rows(sounding.size()));
  forEachInParallel((std::ssize(sounding) + kGrainsAtOnce - 1) / kGrainsAtOnce, [&](Index part) {
    progress.check();
    GrainMeter meter(grains.sound.sampleRate);
    for (Index i = part * kGrainsAtOnce; i < std::min(std::ssize(sounding), (part + 1) * kGrainsAtOnce);
         ++i) {
      grains.grains[sounding[i]].pitch = pitchOfGrain(grains, sounding[i]);
      meter.take(samplesOfGrain(grains, sounding[i]), grains.grains[sounding[i]].pitch);
      for (std::size_t set = 0; set < sets.size(); ++set) {
        Row& values = sets[set][i] = meter.measure(features[set]);
        values.erase(values.begin(),
                     values.begin() + (features[set] == Feature::Mfcc && !levelInMfcc ? 1 : 0));
      }
    }
  });
  Rows points(sounding.size());
  for (std::size_t set = 0; set < sets.size(); ++set) {
    if (options.scaled) {
      toDecibels(sets[set], features[set]);
    }
    fillGaps(sets[set]);
    const double deviation = centre(sets[set]);
    if (deviation == 0) {
      grains.uninformative.push_back(features[set]);
      continue;
    }
    const double scale = options.scaled ? weightOf(features[set]) / deviation : 1;
    for (std::size_t i = 0; i < points.size(); ++i) {
      std::ranges::transform(sets[set][i], std::back_inserter(points[i]),
                             [scale](double value) { return scale * value; });
    }
  }
  return points;
}

Index bestClusterCount(const Rows& points, std::uint32_t seed, Progress& progress) {
  Rows sample;
  for (std::size_t i = 0; i < points.size(); i += points.size() / 1000 + 1) {
    sample.push_back(points[i]);
  }
  std::pair<double, Index> best{-2, 1};
  for (Index count = 2; count <= kMostChosenClusters; ++count) {
    progress.check();
    Progress unwatched;
    const double score =
        meanSilhouette(sample, kMeans(sample, count, seed, 4, unwatched).labels).value_or(-2);
    best = score > best.first + 1e-6 ? std::pair(score, count) : best;
  }
  return best.second;
}

}  // namespace

std::vector<Index> Grains::membersOf(Index cluster) const {
  std::vector<Index> members;
  for (Index i = 0; i < std::ssize(grains); ++i) {
    if (grains[i].cluster == cluster) {
      members.push_back(i);
    }
  }
  return members;
}

Grains clusterGrains(Signal sound, const GrainOptions& options, Progress& progress) {
  Grains grains{std::move(sound), {}};
  grains.grains.resize(grains.sound.frames() / grains.grainFrames());
  const std::vector<Index> sounding = soundingGrains(grains);
  if (sounding.empty()) {
    throw std::invalid_argument(grains.grains.empty() ? "the sound is shorter than one grain of 20 ms"
                                                      : "the sound is silent");
  }
  const Rows points = featuresOf(grains, sounding, options, progress);
  const Clustering found =
      kMeans(points, options.clusters ? *options.clusters : bestClusterCount(points, options.seed, progress),
             options.seed, kRestarts, progress);
  grains.clusters = std::ssize(found.centres);
  grains.silhouette = meanSilhouette(points, found.labels);
  const Rows axes = principalAxes(points, 2).axes;
  for (std::size_t i = 0; i < sounding.size(); ++i) {
    Grain& grain = grains.grains[sounding[i]];
    grain.cluster = found.labels[i];
    grain.strayness = std::sqrt(squaredDistance(points[i], found.centres[grain.cluster]));
    std::ranges::copy(weightsOn(axes, points[i]), grain.place.begin());
  }
  return grains;
}

std::optional<Hertz> pitchOfCluster(const Grains& grains, Index cluster) {
  const std::vector<Index> members = grains.membersOf(cluster);
  std::vector<Weighted> pitches;
  for (const Index i : members) {
    if (const auto pitch = grains.grains[i].pitch) {
      pitches.push_back({*pitch, 1});
    }
  }
  return 3 * pitches.size() < members.size() || pitches.empty()
             ? std::nullopt
             : std::optional(weightedMedian(std::move(pitches)));
}

Harmonics cycleOfCluster(const Grains& grains, Index cluster) {
  std::vector<Index> members =
      pitchOfCluster(grains, cluster) ? grains.membersOf(cluster) : std::vector<Index>();
  std::erase_if(members, [&](Index i) { return !grains.grains[i].pitch; });
  std::ranges::stable_sort(members, {}, [&](Index i) { return grains.grains[i].strayness; });
  members.resize(std::min<std::size_t>(members.size(), 16));
  // The phases are the most typical grain's: a mean of drifting ones would dull the sound.
  Harmonics cycle;
  Hertz pitch = 0;
  double count = 0;
  for (const Index i : members) {
    const Hertz own = grains.grains[i].pitch.value_or(1);
    const Harmonics period =
        cycleAround(grains.sound, (i + 0.5) * grains.grainFrames() / grains.sound.sampleRate, own);
    if (cycle.empty()) {
      cycle = period;
      pitch = own;
    }
    if (std::abs(centsBetween(pitch, own)) < 300) {
      ++count;
      for (std::size_t k = 0; k < std::min(cycle.size(), period.size()); ++k) {
        cycle[k].level += (period[k].level - cycle[k].level) / count;
      }
    }
  }
  return cycle;
}

}  // namespace wavematch
