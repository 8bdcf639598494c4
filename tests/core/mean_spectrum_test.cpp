#include "core/analysis/measures/mean_spectrum.h"

#include <gtest/gtest.h>

#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Decibels meanLevelAt(const MeanSpectrum& spectrum, Hertz frequency) {
  return spectrum.levels.at(nearestWhole(frequency / spectrum.step));
}

TEST(MeanSpectrum, ReadsEachHarmonicAtItsLevelWithDeepValleysBetween) {
  std::mt19937 random(1);
  for (int run = 0; run < 12; ++run) {
    const Hertz pitch = 30 * std::exp2(uniform(random, 0, 6));
    const std::vector<double> levels{0.5, uniform(random, 0.01, 0.3), uniform(random, 0.01, 0.1)};
    const MeanSpectrum spectrum =
        meanSpectrum(steadyTone(1.2, pitch, levels), {uniform(random, 0, 0.2), 1.1}, pitch);
    for (int harmonic = 1; harmonic <= 3; ++harmonic) {
      EXPECT_NEAR(meanLevelAt(spectrum, harmonic * pitch), decibelsOfGain(levels[harmonic - 1]), 0.15)
          << pitch;
      EXPECT_LT(meanLevelAt(spectrum, (harmonic + 0.5) * pitch), -70) << pitch;
    }
    EXPECT_NEAR(spectrum.peak(), -6.02, 0.15);
    EXPECT_NEAR(spectrum.highestAbove(-45), 3 * pitch, pitch / 4);
  }
}

TEST(MeanSpectrum, AveragesPowerAndHearsNothingOutsideItsTimes) {
  const Signal sound =
      signalOf(4, [](Seconds time) { return std::sin(kTwoPi * (time < 2 ? 500 : 3000) * time); });
  const MeanSpectrum whole = meanSpectrum(sound, {0, 4}, 500);
  EXPECT_NEAR(meanLevelAt(whole, 500), -3.01, 0.2);
  EXPECT_NEAR(meanLevelAt(whole, 3000), -3.01, 0.2);
  for (const Seconds end : {4.0, 2.02}) {
    const MeanSpectrum late = meanSpectrum(sound, {2, end}, 500);
    EXPECT_NEAR(meanLevelAt(late, 3000), 0, 0.15);
    EXPECT_LT(meanLevelAt(late, 500), -90);
  }
}

TEST(MeanSpectrum, OfNoTimeOrBeyondTheEndIsSilent) {
  for (const TimeRange times : {TimeRange{2, 3}, TimeRange{2, 2}, TimeRange{3, 2}}) {
    const MeanSpectrum spectrum = meanSpectrum(steadyTone(0.1, 440, {0.5}), times, 440);
    EXPECT_EQ(spectrum.peak(), decibelsOfGain(0));
    EXPECT_EQ(spectrum.highestAbove(-100), 0);
  }
}

}  // namespace
}  // namespace wavematch::test
