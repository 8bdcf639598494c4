#include "core/analysis/measures/measures.h"

#include <gtest/gtest.h>

#include "core/analysis/measures/fine_error.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(Measures, AHalvedCopyIsSixDecibelsOffInAll) {
  const Signal sound = whiteNoise(1, 0.2);
  const Measures measures = compare(sound, shaped(sound, [](Seconds) { return 0.5; }));
  EXPECT_NEAR(measures.match, 6.0206, 1e-3);
  EXPECT_NEAR(measures.toneError, 6.0206, 1e-3);
  EXPECT_NEAR(measures.levelError, 6.0206, 1e-3);
  EXPECT_NEAR(FineMeasure(sound).errorOf(shaped(sound, [](Seconds) { return 0.5; })), 6.0206, 1e-3);
}

TEST(Measures, OnlyTheFineErrorTellsHarmonicsFromHiss) {
  const std::vector<double> levels(150, 0.01);
  const Signal sound = steadyTone(2, 100, levels, 30200);
  const Signal hiss = whiteNoise(2, rmsOf(sound.samples), 1, 30200);
  EXPECT_LT(compare(sound, hiss).toneError, 3);
  EXPECT_GT(FineMeasure(sound).errorOf(hiss), 20);
}

TEST(Measures, TheFineErrorOfALongRecordingCountsAllOfIt) {
  const Signal sound = whiteNoise(100, 0.2, 1, 2000);
  EXPECT_NEAR(FineMeasure(sound).errorOf(shaped(sound, [](Seconds t) { return t < 75 ? 1 : 0.1; })), 5, 0.05);
}

TEST(Measures, OnlyTheMatchHearsPolarity) {
  const Signal sound = steadyTone(1, 220, sawLevels(9));
  const Measures measures = compare(sound, shaped(sound, [](Seconds) { return -1; }));
  EXPECT_NEAR(measures.match, -6.0206, 1e-3);
  EXPECT_EQ(measures.toneError, 0);
  EXPECT_EQ(measures.levelError, 0);
}

TEST(Measures, InfrasoundIsIgnored) {
  const Signal sound = steadyTone(2, 220, sawLevels(9));
  // It swells and fades, since a sudden start would be heard.
  const Signal infrasound = signalOf(
      2, [](Seconds t) { return 0.2 + 0.3 * square(std::sin(kPi * t / 2)) * std::sin(kTwoPi * 9 * t); });
  EXPECT_GT(compare(sound, mixed(sound, infrasound)).match, 80);
}

TEST(Measures, TheOtherSoundMayDifferInLengthAndRate) {
  const Signal sound = steadyTone(1, 400, {0.5});
  EXPECT_NEAR(compare(sound, excerpt(sound, 0, 22050)).match, 3.01, 0.01);
  EXPECT_GT(compare(sound, steadyTone(2, 400, {0.5}, 48000)).match, 45);
}

TEST(Measures, SilenceMeasuresNothing) {
  EXPECT_TRUE(std::isnan(compare(Signal{std::vector<float>(999), 44100}, whiteNoise(1, 0.1)).match));
  EXPECT_TRUE(std::isnan(FineMeasure({std::vector<float>(999), 44100}).errorOf(whiteNoise(1, 0.1))));
}

}  // namespace
}  // namespace wavematch::test
