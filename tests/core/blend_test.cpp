#include <gtest/gtest.h>

#include <utility>

#include "core/timbre/blend/blend.h"
#include "core/timbre/blend/envelope_transplant.h"
#include "core/timbre/blend/yule_walker.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Signal unitSine() {
  return signalOf(1, [](Seconds t) { return std::sin(kTwoPi * 100 * t); }, 48000);
}

Signal blended(const Signal& source, const Signal& modifier, const BlendOptions& options = {}) {
  Progress unwatched;
  return blend(source, modifier, options, unwatched).result;
}

Row responseOf(const std::function<double(double)>& ofFrequency) {
  Row response(kResponsePoints);
  for (Index i = 0; i < kResponsePoints; ++i) {
    response[i] = ofFrequency(i / 1024.0);
  }
  return response;
}

TEST(Blend, ASoundBlendedWithItselfStaysAndSilenceStaysSilent) {
  Signal noise = whiteNoise(0.1, 0.1, 1, 48000);
  amplify(noise.samples, 1 / peakOf(noise.samples));
  Signal half = noise;
  amplify(half.samples, 0.5);
  const Signal silence{std::vector<float>(4800), 48000};
  for (const BlendFilter filter : {BlendFilter::Spectral, BlendFilter::YuleWalker, BlendFilter::Thesis}) {
    EXPECT_LT(largestDifference(blended(noise, noise, {filter}).samples, noise.samples), 1e-6);
    EXPECT_LT(largestDifference(blended(noise, half, {filter}).samples, half.samples), 1e-6);
    EXPECT_EQ(blended(silence, noise, {filter}).samples, silence.samples);
    EXPECT_EQ(blended(noise, silence, {filter}).samples, silence.samples);
    EXPECT_LT(largestDifference(blended(noise, unitSine(), {filter, 0, 0}).samples, noise.samples), 1e-6);
  }
}

TEST(YuleWalker, FindsAOnePoleFilter) {
  const auto target = [](double f) { return 1 / std::abs(1.0 - std::polar(0.5, -kTwoPi * f)); };
  const RecursiveFilter filter = yuleWalker(responseOf(target), 1, false);
  EXPECT_NEAR(filter.a[1], -0.5, 1e-9);
  EXPECT_NEAR(filter.b[0], 1, 1e-9);
  EXPECT_NEAR(filter.b[1], 0, 1e-9);
  Row alternating(200, 1);
  EXPECT_NEAR(filteredBothWays(filter, alternating)[100], 4, 1e-9);
  for (std::size_t i = 1; i < 200; i += 2) {
    alternating[i] = -1;
  }
  EXPECT_NEAR(filteredBothWays(filter, alternating)[100], 4.0 / 9, 1e-9);
  const RecursiveFilter high = yuleWalker(responseOf(target), 48);
  for (int i = 0; i <= 20; ++i) {
    EXPECT_NEAR(decibelsOfGain(high.magnitudeAt(i / 40.0) / target(i / 40.0)), 0, 0.01);
  }
}

TEST(YuleWalker, FitsASteepLowPass) {
  const Row target =
      responseOf([](double f) { return std::sqrt(std::max(1e-4, 1 / std::sqrt(1 + std::pow(48 * f, 32)))); });
  const RecursiveFilter filter = yuleWalker(target, 48, false);
  for (const auto& [frequency, gain] : {std::pair(500, 0), std::pair(1000, -3), std::pair(4000, -80)}) {
    EXPECT_NEAR(2 * decibelsOfGain(filter.magnitudeAt(frequency / 48000.0)), gain, 0.5);
  }
  // The taper itself smooths the corner: the spectrum of the tapered lags is 3.91 dB down there.
  EXPECT_NEAR(2 * decibelsOfGain(yuleWalker(target, 48).magnitudeAt(1000 / 48000.0)), -3.91, 0.2);
}

TEST(Blend, TheThesisFilterTakesFourTenthsOfASecondToRespond) {
  Row curve{0};
  for (int frame = 0; frame < 148; ++frame) {
    smoothToward(curve, {1}, 148);
  }
  EXPECT_NEAR(curve[0], 0.63212, 1e-5);
  EXPECT_NEAR(RecursiveSettings().timeSmoothing, 0.3947, 1e-4);
}

TEST(Blend, EachPolarityHasItsOwnGain) {
  Signal modifier = unitSine();
  std::ranges::transform(modifier.samples, modifier.samples.begin(),
                         [](float sample) { return sample * (sample > 0 ? 0.8F : 0.4F); });
  const Extent extent = extentOf(withEnvelopeOf(unitSine(), modifier, 480, 1).samples);
  EXPECT_NEAR(extent.high, 0.8, 1e-5);
  EXPECT_NEAR(extent.low, -0.4, 1e-5);
  EXPECT_NEAR(extentOf(withEnvelopeOf(unitSine(), modifier, 480, 0.5).samples).low, -std::sqrt(0.4), 1e-5);
}

TEST(Blend, ADecayIsTransplanted) {
  const Signal source = unitSine();
  const Signal modifier = shaped(source, [](Seconds t) { return std::exp(-5 * t); });
  const Signal result = withEnvelopeOf(source, modifier, 480, 1);
  EXPECT_NEAR(decibelsOfGain(rmsOf(excerpt(result, {0.2, 0.3}).samples) /
                             rmsOf(excerpt(result, {0.7, 0.8}).samples)) /
                  0.5,
              43.43, 0.05);
  EXPECT_TRUE(std::ranges::equal(source.samples, result.samples,
                                 [](float a, float b) { return (a < 0) == (b < 0); }));
  EXPECT_NEAR(rmsOf(result.samples) / rmsOf(modifier.samples), 1, 0.01);
}

TEST(Blend, InputsMayDifferInRateLengthOnsetAndPitch) {
  const Signal source = excerpt(steadyTone(0.6, 200, Row(10, 0.05)), -4410, 30870);
  const Signal modifier =
      shaped(steadyTone(1, 100, {0.2, 0.2, 0.2, 0.2, 0.2, 0.02, 0.02, 0.02, 0.02, 0.02}, 32000),
             [](Seconds t) { return std::exp(-3 * t); });
  for (const BlendFilter filter : {BlendFilter::Spectral, BlendFilter::YuleWalker}) {
    const Signal result = blended(source, modifier, {filter});
    EXPECT_EQ(std::pair(result.frames(), result.sampleRate), std::pair(source.frames(), 44100));
    const Signal middle = excerpt(result, {0.3, 0.5});
    EXPECT_NEAR(rmsOf(middle.samples) / rmsOf(excerpt(modifier, {0.2, 0.4}).samples), 1, 0.02);
    EXPECT_NEAR(decibelsOfGain(levelAt(middle.samples, 44100, 1000) / levelAt(middle.samples, 44100, 200)),
                -20, 5);
    EXPECT_LT(levelAt(middle.samples, 44100, 100), 0.01);
    // At 800 Hz the filter is probed alone. The envelope's stage gives each polarity a gain of its own, which
    // adds even harmonics of the strong partials, and 800 Hz is one of both 200 and 400 Hz.
    const Signal filtered =
        excerpt(blended(source, modifier, {.filter = filter, .envelopeAmount = 0}), {0.3, 0.5});
    EXPECT_NEAR(decibelsOfGain(levelAt(filtered.samples, 44100, 800) / levelAt(filtered.samples, 44100, 200)),
                -20, 2);
  }
}

}  // namespace

}  // namespace wavematch::test
