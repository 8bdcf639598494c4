#include <gtest/gtest.h>

#include <numeric>

#include "core/analysis/measures/measures.h"
#include "core/dsp/smoothing.h"
#include "core/io/exports/timbre_csv.h"
#include "core/match/auto_match.h"
#include "core/timbre/morph/morph.h"
#include "core/timbre/search/similarity.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Mfcc trajectory(const Row& values, Frames length = 10240) {
  Mfcc mfcc{std::vector<Cepstrum>(values.size()), length};
  for (std::size_t t = 0; t < values.size(); ++t) {
    mfcc.frames[t][1] = static_cast<float>(values[t]);
  }
  return mfcc;
}

TEST(Mfcc, ItsShapeAndTransform) {
  const Signal noise = excerpt(whiteNoise(1, 0.1), 0, 10240);
  EXPECT_EQ(mfccOf(noise).size() * 39, 663);
  EXPECT_EQ(mfccOf(noise, 2048).size(), 5);
  EXPECT_EQ(mfccOf(noise, 4096).size(), 3);
  EXPECT_NEAR(melOf(1000), 999.986, 1e-3);
  Cepstrum bands{};
  for (int m = 0; m < 40; ++m) {
    bands[m] = static_cast<float>(std::cos(3 * kPi * (m + 0.5) / 40));
  }
  Cepstrum expected{};
  expected[3] = std::sqrt(20.0F);
  EXPECT_LT(largestDifference(cosineTransform(bands), expected), 1e-5);
  EXPECT_LT(largestDifference(inverseCosineTransform(expected), bands), 1e-6);
}

TEST(Mfcc, AGainMovesOnlyTheLevel) {
  const Signal quiet = whiteNoise(0.3, 0.1);
  const Signal loud = whiteNoise(0.3, 0.2);
  EXPECT_NEAR(mfccOf(loud).frames[3][0] - mfccOf(quiet).frames[3][0], 8.7677, 1e-3);
  EXPECT_LT(distanceBetween(mfccOf(quiet), mfccOf(loud), {}), 1e-3);
  for (const Cepstrum& gains : transferGains(mfccOf(quiet), mfccOf(loud))) {
    EXPECT_NEAR(std::ranges::min(gains), 2, 1e-4);
    EXPECT_NEAR(std::ranges::max(gains), 2, 1e-4);
  }
  EXPECT_LT(largestDifference(transferred(quiet, mfccOf(loud)).samples, loud.samples), 1e-4);
}

TEST(Similarity, OrderAndLengthCount) {
  Row rising(17);
  std::iota(rising.begin(), rising.end(), -8);
  EXPECT_NEAR(distanceBetween(trajectory(rising), withOrderReversed(trajectory(rising), 5), {}), 40.398,
              1e-3);
  const std::array candidates{trajectory({9}, 8500), trajectory({9}, 9000)};
  const std::vector<Neighbour> found = ranked(trajectory({0, 5}, 10000), candidates, {});
  ASSERT_EQ(found.size(), 1);
  EXPECT_DOUBLE_EQ(found[0].distance, 10);
  EXPECT_EQ(ranked(trajectory({0, 5}, 10000), candidates, {.lengthFilter = false}).size(), 2);
}

TEST(Similarity, TheDifferencePlaneLeadsToTheOtherSound) {
  const std::array corpus{trajectory({1, 2, 3}), trajectory({4, 0, -2})};
  const Neighbour nearest = ranked(withOffsets(corpus[0], {{-3, 2, 5}}), corpus, {}).front();
  EXPECT_EQ(nearest.index, 1);
  EXPECT_EQ(nearest.distance, 0);
}

TEST(Similarity, ARecordingIsCutAtItsOnsets) {
  const Signal plucks = shaped(harmonicTone(2, vibratoCycles(110, 10), sawLevels(12)),
                               [](Seconds t) { return std::exp(-6 * std::fmod(t, 0.5)); });
  const std::vector<TimeRange> segments = onsetSegments(plucks);
  ASSERT_EQ(segments.size(), 4);
  for (int i = 0; i < 4; ++i) {
    EXPECT_NEAR(segments[i].start, 0.5 * i, 0.02);
  }
}

TEST(Morph, VarianceAndQuantisation) {
  const Mfcc line = trajectory({1, 3, 5, 7, 9});
  EXPECT_NEAR(detrendedVariances(line)->at(1), 0, 1e-12);
  EXPECT_EQ(reduced(line, {.stride = 4}).frames, line.frames);
  EXPECT_NEAR(detrendedVariances(trajectory({1 + 5, -1 + 7, -1 + 9, 1 + 11}))->at(1), 4.0 / 3, 1e-12);
  EXPECT_FALSE(detrendedVariances(trajectory({1, 2})));
  EXPECT_EQ(reduced(trajectory({0.9, 1.1, -3.2}), {.step = 2}).frames, trajectory({0, 2, -4}).frames);
  EXPECT_NEAR(varianceOver(std::array{line, trajectory({1, -1, -1, 1})}).mean[1], 2.0 / 3, 1e-12);
}

TEST(Morph, NoiseHasTheTrajectoriesAndTheOrderChoosesThem) {
  const Signal white = whiteNoise(2, 0.1, 5);
  const Signal dull{convolved(white.samples, std::array{0.2F, 0.5F, 0.2F}), 44100};
  const Signal heard = noiseWith(reduced(mfccOf(dull), {.coefficients = 10}));
  EXPECT_NEAR(decibelsOfGain(rmsOf(heard.samples) / rmsOf(dull.samples)), 0, 1);
  EXPECT_NEAR(largestStep(heard.samples) / largestStep(dull.samples), 1, 0.3);
  const Mfcc from = trajectory({1, 2, 3});
  const Mfcc to = trajectory({7, 8});
  EXPECT_EQ(morphed(from, to, 2, MorphOrder::Upward).frames, to.frames);
  EXPECT_EQ(morphed(from, to, 38, MorphOrder::Downward).frames, trajectory({1, 2}).frames);
}

TEST(Descriptors, OfASawtoothsLevelsAndOfItsSound) {
  const Row levels{1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6, 1.0 / 7, 1.0 / 8};
  const Description heard = describeTimbre(analyseRecording(steadyTone(1, 220, levels)));
  for (const auto& [found, tolerance] :
       {std::pair(harmonicDescriptors(levels), 1e-4), std::pair(heard.summary.harmonic, 0.01)}) {
    const std::array values{
        found.brightness, found.tristimulus[0], found.tristimulus[1], found.tristimulus[2],
        found.odd,        found.even,           found.irregularity,   found.smoothness};
    const std::array expected{2.9435, 0.3679, 0.3986, 0.2335, 0.2488, 0.3833, 0.1607, 0.1894};
    for (std::size_t i = 0; i < values.size(); ++i) {
      EXPECT_NEAR(values[i], expected[i], tolerance) << i;
    }
  }
  EXPECT_NEAR(heard.summary.spectral.centroid, 2.9435 * 220, 5);
  EXPECT_NEAR(heard.summary.spectral.rolloff, 660, 30);
  EXPECT_NEAR(heard.summary.harmonicRatio, 1, 0.01);
  EXPECT_LT(std::max({heard.inharmonicity, heard.jitter, heard.shimmer, heard.summary.flux}), 0.01);
}

TEST(Descriptors, OfVibratoTremoloStiffnessAndNoise) {
  const auto of = [](const Signal& sound) { return describeTimbre(analyseRecording(sound)); };
  EXPECT_NEAR(of(harmonicTone(2, vibratoCycles(330, 30), sawLevels(5))).jitter,
              (ratioOfCents(30) - 1) / std::sqrt(2), 0.001);
  EXPECT_NEAR(
      of(shaped(steadyTone(2, 330, {0.3}), [](Seconds t) { return 1 + 0.2 * std::sin(kTwoPi * 5 * t); }))
          .shimmer,
      0.2 / std::sqrt(2), 0.005);
  Signal string = steadyTone(1, 110, {0});
  for (int k = 1; k <= 12; ++k) {
    string = mixed(string, steadyTone(1, k * 110 * std::sqrt(1 + 4e-4 * k * k), {0.3 / k}));
  }
  EXPECT_NEAR(of(string).inharmonicity, 4e-4, 2e-5);
  EXPECT_NEAR(of(mixed(steadyTone(2, 220, {0.2}), whiteNoise(2, 0.0707))).summary.harmonicRatio, 0.8, 0.02);
  const Description noise = of(whiteNoise(1, 0.1));
  EXPECT_NEAR(noise.summary.spectral.flatness, 0.8455, 0.01);  // Of Rayleigh magnitudes.
  EXPECT_NEAR(noise.summary.spectral.spread, 22050 / std::sqrt(12), 100);
}

class Listening : public testing::Test {
 protected:
  Recording recording =
      analyseRecording(shaped(steadyTone(0.4, 220, sawLevels(4)), [](Seconds t) { return 1 - 2 * t; }));
  Progress progress;
};

TEST_F(Listening, AbxIsBalancedSavedAtOnceAndScored) {
  EXPECT_NEAR(binomialP(9, 10), 11.0 / 1024, 1e-12);
  EXPECT_NEAR(binomialP(0, 16), 1, 1e-12);
  const Stimuli stimuli = stimuliOf("=1+1,\"x\"", recording, sineNote(220, 3, 0.4), TestKind::Abx, progress);
  EXPECT_NEAR(rmsOf(stimuli.versions[0].sound.samples), rmsOf(stimuli.versions[1].sound.samples), 1e-6);
  ListeningTest test({stimuli, stimuli}, TestKind::Abx, 100, 1);
  for (const auto part : {&Trial::a, &Trial::x}) {
    EXPECT_NEAR(std::ranges::count(test.trials(), 1, part), 100, 25);
  }
  EXPECT_FALSE(std::ranges::is_sorted(test.trials(), {}, &Trial::project));
  const ScratchFolder folder;
  for (int i = 1; i <= 4; ++i) {
    recordAnswer(test, test.trial().x == test.trial().a ? 0 : 1, "me", folder / "answers.csv");
    EXPECT_EQ(std::ranges::count(readFile(folder / "answers.csv", 10000), '\n'), i + 1);
  }
  EXPECT_NE(readFile(folder / "answers.csv", 10000).find(R"(4,abx,"'=1+1,""x""",)"), std::string::npos);
  EXPECT_NEAR(test.results().back().p, 1.0 / 16, 1e-12);
  EXPECT_THROW(recordAnswer(test, 0, "me", folder / "missing/answers.csv"), FileError);
  EXPECT_EQ(test.answers().size(), 4);
}

TEST_F(Listening, RatingsCoverEachVersionAndAHiddenReference) {
  const Stimuli stimuli = stimuliOf("note", recording, autoMatch(recording).note, TestKind::Rating, progress);
  const auto matchOfVersion = [&](int version) {
    return compare(stimuli.versions[0].sound, stimuli.versions[version].sound).match;
  };
  EXPECT_LT(matchOfVersion(1) + 10, matchOfVersion(4));
  ListeningTest test({stimuli}, TestKind::Rating, 2, 1);
  while (!test.finished()) {
    test.answer(static_cast<int>(10 * test.trial().x));
  }
  ASSERT_EQ(test.results().size(), 6);
  EXPECT_EQ(test.results()[0].name, "recording");
  EXPECT_EQ(test.results()[5].score, 50);
  EXPECT_EQ(test.results()[5].answers, 2);
}

}  // namespace

}  // namespace wavematch::test
