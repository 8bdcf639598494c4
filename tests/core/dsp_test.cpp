#include <gtest/gtest.h>

#include <numeric>

#include "core/dsp/batch_fft.h"
#include "core/dsp/cancellation.h"
#include "core/dsp/fft.h"
#include "core/dsp/infrasound.h"
#include "core/dsp/moving_mean.h"
#include "core/dsp/peaks.h"
#include "core/dsp/recent_cache.h"
#include "core/dsp/resample.h"
#include "core/dsp/statistics.h"
#include "core/dsp/stft.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(Resampling, KeepsTheTopOctave) {
  EXPECT_NEAR(levelAt(resampled(steadyTone(0.5, 19000, {0.5}), 48000).samples, 48000, 19000), 0.5, 0.005);
}

TEST(Fft, ABatchGivesEachFramesOwnPowers) {
  for (const Index size : {2, 44, 2028}) {
    const std::vector<float> window = hannWindow(size);
    const auto frameOf = [size](Index frame) {
      return excerpt(whiteNoise(0.1, 0.3, frame + 1), 0, size).samples;
    };
    BatchFft batch(size);
    for (Index frame = 0; frame < BatchFft::kFrames; ++frame) {
      batch.load(frame, frameOf(frame), window);
    }
    batch.transform();
    PowerAnalyser single(size);
    std::vector<float> powers(size / 2 + 1);
    for (Index frame = 0; frame < BatchFft::kFrames; ++frame) {
      batch.powers(frame, powers);
      EXPECT_LE(largestDifference(powers, single.at(frameOf(frame), 0)), 1e-5 * peakOf(powers)) << size;
    }
  }
}

TEST(Fft, EqualsTheDefinitionAndInvertsAtAnySize) {
  for (const Index size : {1, 2, 3, 8, 30, 45, 2028}) {
    const Signal sound = excerpt(whiteNoise(1, 0.3), 0, size);
    RealFft fft(size);
    std::ranges::copy(sound.samples, fft.samples().begin());
    fft.forward();
    for (Index bin = 0; bin <= size / 2; ++bin) {
      std::complex<double> sum;
      for (Index i = 0; i < size; ++i) {
        sum += std::polar(1.0, -kTwoPi * bin * i / size) * static_cast<double>(sound.samples[i]);
      }
      ASSERT_LT(std::abs(sum - std::complex<double>(fft.bins()[bin])), 1e-4) << size << " " << bin;
    }
    fft.inverse();
    EXPECT_LT(largestDifference(fft.samples(), shaped(sound, [size](Seconds) { return size; }).samples),
              1e-6 * size);
  }
}

TEST(Infrasound, RemovalEqualsTheFilterOnAPaddedTransform) {
  for (const Frames length : {1, 7, 2205, 30011, 44100}) {
    const Signal sound = excerpt(
        mixed(whiteNoise(1, 0.1), signalOf(1, [](Seconds t) { return 0.3 + 0.2 * std::sin(110 * t); })), 0,
        length);
    const auto mean =
        static_cast<float>(std::reduce(sound.samples.begin(), sound.samples.end(), 0.0) / length);
    RealFft fft(1 << 18);
    std::ranges::transform(sound.samples, fft.samples().begin(), [mean](float x) { return x - mean; });
    fft.forward();
    for (Index bin = 0; bin < std::ssize(fft.bins()); ++bin) {
      const double rise = std::clamp((bin * 44100.0 / fft.size() - 15) / 10, 0.0, 1.0);
      fft.bins()[bin] *= static_cast<float>((1 - std::cos(kPi * rise)) / 2 / fft.size());
    }
    fft.inverse();
    EXPECT_LT(largestDifference(withoutInfrasound(sound).samples, fft.samples().first(length)), 1e-5)
        << length;
  }
}

TEST(MovingMean, ASlopeRunsOnOrLevelsOffAtTheEnds) {
  using Values = std::vector<double>;
  const Values slope{0, 3, 6, 9, 12};
  EXPECT_EQ(movingMean(slope, 3, MeanEnds::Sloped), slope);
  EXPECT_EQ(movingMean(slope, 3, MeanEnds::Level), (Values{3, 3, 6, 9, 9}));
  EXPECT_EQ(movingMean(slope, 7, MeanEnds::Level), Values(5, 6));
  EXPECT_EQ(movingMean({0, 0, 4, 0, 0}, 2, MeanEnds::Sloped), (Values{0, 1, 2, 1, 0}));
  EXPECT_EQ(movingMean({}, 3, MeanEnds::Level), Values());
}

TEST(Infrasound, AnAttackDoesNotRingAtTheOtherEnd) {
  const Signal pluck = signalOf(2, [](Seconds t) { return std::exp(-8 * t) * std::cos(kTwoPi * 41 * t); });
  EXPECT_LT(peakOf(excerpt(withoutInfrasound(pluck), {1.9, 2}).samples), gainOfDecibels(-80));
}

TEST(Resampling, KeepsPitchLevelAndTiming) {
  const auto wave = [](Seconds t) { return 0.5 * std::sin(kTwoPi * 1000 * t); };
  const Signal changed = resampled(signalOf(0.5, wave, 44100), 48000);
  ASSERT_EQ(changed.frames(), 24000);
  EXPECT_LT(largestDifference(excerpt(changed, 1000, 22000).samples,
                              excerpt(signalOf(0.5, wave, 48000), 1000, 22000).samples),
            1e-4);
}

TEST(Resampling, ALongSoundHasNoSeams) {
  const auto wave = [](Seconds t) { return 0.5 * std::sin(kTwoPi * 997 * t); };
  for (const auto& [from, to] : {std::pair{8000, 44100}, {96000, 8000}, {44100, 48000}}) {
    const Signal changed = resampled(signalOf(6, wave, from), to);
    ASSERT_EQ(changed.frames(), 6 * to);
    const Frames edge = to / 50;
    EXPECT_LT(largestDifference(excerpt(changed, edge, changed.frames() - 2 * edge).samples,
                                excerpt(signalOf(6, wave, to), edge, changed.frames() - 2 * edge).samples),
              1e-3)
        << from << " to " << to;
  }
}

TEST(Resampling, CanBeCancelled) {
  Progress progress;
  const CancellationScope scope(&progress);
  progress.cancel();
  EXPECT_THROW(resampled(whiteNoise(1, 0.3), 48000), Cancelled);
}

TEST(Interpolation, FindsTheWaveBetweenItsSamples) {
  for (const Hertz frequency : {100.0, 5000.0, 15000.0}) {
    const Signal sound = signalOf(0.01, [&](Seconds t) { return std::cos(kTwoPi * frequency * t); });
    for (int step = 0; step < 300; ++step) {
      const double position = 50 + 0.737 * step;
      ASSERT_NEAR(interpolate(sound.samples, position), std::cos(kTwoPi * frequency * position / 44100), 1e-3)
          << frequency;
    }
    EXPECT_EQ(interpolate(sound.samples, -1e9), 0);
    EXPECT_EQ(interpolate(sound.samples, 1e9), 0);
  }
}

TEST(Peaks, EqualAScanOfAnyStretchAfterAnyRewrite) {
  std::mt19937 random(1);
  PeakedSamples wave(whiteNoise(0.1, 0.3).samples);
  const auto frame = [&] { return static_cast<Frames>(uniform(random, 0, 4410)); };
  for (int round = 0; round < 300; ++round) {
    const auto [from, to] = std::minmax({frame(), frame()});
    wave.rewrite(from, std::min(to, from + 300), [&](std::span<float> part) {
      std::ranges::fill(part, static_cast<float>(uniform(random, -1, 1)));
    });
    const auto [begin, end] = std::minmax({frame(), frame()});
    const auto [low, high] = std::ranges::minmax(wave.samples().subspan(begin, end - begin + 1));
    ASSERT_EQ(wave.extent(begin, end + 1), (Extent{low, high}));
  }
  EXPECT_TRUE(wave.extent(-50, 0).empty());
}

TEST(Statistics, Medians) {
  EXPECT_EQ(median({5, 1, 3}), 3);
  EXPECT_EQ(median({4, 1, 3, 2}), 2.5);
  EXPECT_EQ(weightedMedian({{1, 1}, {9, 5}, {2, 1}, {3, 1}}), 9);
  EXPECT_EQ(weightedMedian({{3, 1}, {1, 1}, {2, 1}}), 2);
}

TEST(RecentCache, KeepsWhatWasLastAskedForWithinItsBytes) {
  RecentCache<int, int> cache(10);
  std::vector<int> made;
  for (const int key : {4, 5, 4, 3, 4, 11, 11, 5}) {
    EXPECT_EQ(
        *cache.valueFor(key, [&] { return made.emplace_back(key); }, [](int bytes) { return bytes; }), key);
  }
  EXPECT_EQ(made, (std::vector{4, 5, 3, 11, 11, 5}));
}

}  // namespace
}  // namespace wavematch::test
