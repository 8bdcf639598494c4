#include <gtest/gtest.h>

#include <utility>

#include "core/analysis/recording.h"
#include "core/dsp/shuffle.h"
#include "core/timbre/grains/k_means.h"
#include "core/timbre/grains/patch.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Signal sineGrain(Hertz pitch) {
  return signalOf(0.02, [pitch](Seconds t) { return 0.5 * std::sin(kTwoPi * pitch * t + kPi / 4); });
}

Row measured(const Signal& grain, Feature feature) {
  GrainMeter meter(44100);
  meter.take(grain.samples, yinPitch(grain.samples, 44100));
  return meter.measure(feature);
}

Grains clustered(const Signal& sound, const GrainOptions& options) {
  Progress unwatched;
  return clusterGrains(sound, options, unwatched);
}

TEST(Grains, TheFeaturesOfASine) {
  const Signal sine = sineGrain(1000);
  EXPECT_NEAR(measured(sine, Feature::Rms)[0], 0.353553, 1e-6);
  EXPECT_NEAR(882 * measured(sine, Feature::Crossings)[0], 40, 1e-9);
  const Row shape = measured(sine, Feature::Shape);
  for (const auto& [index, value] :
       {std::pair(0, 1000.0), std::pair(1, 35.355), std::pair(2, 0.0), std::pair(3, -1.0)}) {
    EXPECT_NEAR(shape[index], value, 0.01);
  }
  EXPECT_EQ(measured(sine, Feature::Rolloff)[0], 1050);
}

TEST(Grains, HarmonicRatios) {
  const Signal tone = steadyTone(0.02, 450, sawLevels(5));
  EXPECT_NEAR(yinPitch(tone.samples, 44100).value(), 450, 1);
  for (int h = 2; h <= 5; ++h) {
    EXPECT_NEAR(measured(tone, Feature::HarmonicRatios).at(h - 2), 1.0 / (h * h), 1e-5);
  }
  EXPECT_TRUE(measured(sineGrain(5000), Feature::HarmonicRatios).empty());
  for (std::size_t feature = 0; feature < kFeatureNames.size(); ++feature) {
    EXPECT_TRUE(std::ranges::all_of(measured({std::vector<float>(882), 44100}, static_cast<Feature>(feature)),
                                    [](double value) { return std::isfinite(value); }));
  }
}

TEST(Grains, AGainChangesOnlyLevels) {
  for (const auto& [feature, size, factor] :
       {std::tuple(Feature::Rms, 1, 10), std::tuple(Feature::Binergies, 20, 100),
        std::tuple(Feature::LogBinergies, 13, 100), std::tuple(Feature::XBins, 100, 100),
        std::tuple(Feature::Mfcc, 13, 1), std::tuple(Feature::Shape, 4, 1),
        std::tuple(Feature::Rolloff, 1, 1), std::tuple(Feature::Crossings, 1, 1)}) {
    const Row quiet = measured(whiteNoise(0.02, 0.01), feature);
    const Row loud = measured(whiteNoise(0.02, 0.1), feature);
    ASSERT_EQ(quiet.size(), size);
    for (int i = 0; i < size; ++i) {
      EXPECT_NE(quiet[i], 0);
      EXPECT_NEAR(loud[i], factor * quiet[i] + (feature == Feature::Mfcc && i == 0 ? 29.1257 : 0),
                  1e-4 * (1 + std::abs(loud[i])));
    }
  }
}

TEST(KMeans, FourPointsOnALine) {
  const Rows points{{0}, {1}, {10}, {11}};
  Progress progress;
  const Clustering found = kMeans(points, 2, 1, 20, progress);
  EXPECT_EQ(found.centres, (Rows{{0.5}, {10.5}}));
  EXPECT_EQ(found.sumOfSquares, 1);
  EXPECT_NEAR(meanSilhouette(points, found.labels).value(), 0.899749, 1e-6);
  EXPECT_NEAR(silhouetteAt(points, std::array<Index, 4>{0, 1, 0, 1}, 0), -0.4, 1e-12);
  EXPECT_EQ(kMeans({{1}, {1}, {2}}, 3, 1, 2, progress).centres.size(), 2);
  progress.cancel();
  EXPECT_THROW(kMeans(points, 2, 1, 20, progress), Cancelled);
}

TEST(Grains, NinetyNineJoinIntoOneLevelSecond) {
  const Grains grains = clustered({std::vector<float>(std::size_t{99} * 882, 0.5), 44100}, {});
  EXPECT_EQ(patchOf(grains, 0, {}).samples, std::vector<float>(44100, 0.5));
  // With a value of its own for each, every grain shows once.
  const Signal stairs = signalOf(99 * 0.02, [](Seconds t) { return 1 + std::floor(t / 0.02 + 1e-6); });
  const Signal patch = patchOf(clustered(stairs, {.clusters = 1}), 0, {});
  std::set<long> seen;
  for (Frames i = 1; i <= 99; ++i) {
    seen.insert(nearestWhole(patch.samples[441 * i]));
  }
  EXPECT_EQ(seen.size(), 99);
}

TEST(Grains, TwoInterleavedSinesComeApartAndSilenceIsDropped) {
  std::vector<Index> truth(1000);
  std::fill_n(truth.begin(), 500, 1);
  std::mt19937 random(1);
  shuffle(truth, random);
  Signal sound;
  const std::array sines{sineGrain(450), sineGrain(3000)};
  for (const Index which : truth) {
    std::ranges::copy(sines.at(which).samples, std::back_inserter(sound.samples));
  }
  sound.samples.resize(sound.frames() + 1000);
  for (const Feature feature : {Feature::Mfcc, Feature::Binergies, Feature::Shape, Feature::Crossings}) {
    const Grains grains = clustered(sound, {{feature, Feature::Rms}});
    ASSERT_EQ(grains.clusters, 2);
    EXPECT_NEAR(grains.silhouette.value(), 1, 1e-9);
    EXPECT_EQ(grains.uninformative, std::vector{Feature::Rms});
    EXPECT_EQ(grains.grains.at(1000).cluster, -1);
    for (std::size_t i = 0; i < truth.size(); ++i) {
      ASSERT_EQ(grains.grains[i].cluster == 0, truth[i] == truth[0]);
    }
  }
}

/// How much the level swings from period to period.
double flutterOf(const Signal& patch, Frames period) {
  Row levels;
  for (Frames first = 0; first + period < patch.frames(); first += period) {
    levels.push_back(rmsOf(std::span(patch.samples).subspan(first, period)));
  }
  return 1 - std::ranges::min(levels) / std::ranges::max(levels);
}

TEST(Grains, AlignedAndTunedPatchesDoNotFlutter) {
  const Grains grains = clustered(harmonicTone(2, glideCycles(180, 330, 2), sawLevels(5)), {.clusters = 1});
  const PatchOptions smooth{.aligned = true, .tuned = true, .pitch = 245};
  const Signal patch = patchOf(grains, 0, smooth);
  EXPECT_GT(flutterOf(patchOf(grains, 0, {}), 180), 0.5);
  EXPECT_LT(flutterOf(patch, 180), 0.25);
  EXPECT_NEAR(centsBetween(245, analyseRecording(patch).pitch), 0, 3);
  const Harmonics cycle = cycleOfCluster(grains, 0);
  EXPECT_NEAR(cycle.at(2).level / cycle.at(0).level, 1.0 / 3, 0.02);
  const LoopedSample looped = loopedPatchOf(grains, 0, smooth);
  EXPECT_EQ(looped.signal.samples.at(looped.loopEnd), looped.signal.samples.at(looped.loopStart));
}

}  // namespace

}  // namespace wavematch::test
