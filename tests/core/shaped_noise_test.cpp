#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/model/edits/pitch_correction.h"
#include "core/model/edits/retiming.h"
#include "core/model/layers.h"
#include "core/synth/looped_sample.h"
#include "core/synth/rendering.h"
#include "core/synth/voice.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

constexpr Hertz kPitch = 200;

/// Noise alone, with an RMS of 0.1.
Note noiseNote(Hertz low, Hertz high, std::vector<Decibels> spectrum, NoiseFollows follows) {
  Note note = sineNote(kPitch, 1, 4);
  note.cycle.harmonics.clear();
  note.noise.bands = {{low, high, Curve::constant(0.1), std::move(spectrum), follows,
                       follows == NoiseFollows::Pitch ? 1 / kPitch : 1}};
  return note;
}

Note lineAt(Hertz frequency, NoiseFollows follows) {
  return noiseNote(frequency - 10, frequency + 10, {0}, follows);
}

Signal held(const Note& note, Hertz pitch, Seconds duration, double bend = 1) {
  const PlayableNote playable(note, 44100);
  Signal sound{std::vector<float>(nearestWhole(duration * 44100)), 44100};
  Voice(playable, pitch, 1).addTo(sound.samples, bend);
  return sound;
}

double shareNear(const Signal& sound, Hertz frequency) {
  return powerBetween(sound, 0.97 * frequency, 1.03 * frequency) / powerBetween(sound, 0, sound.sampleRate);
}

TEST(ShapedNoise, HasItsLevelAndSpectrumInEveryPartOfTheRange) {
  for (const Hertz low : {350.0, 1500.0, 3000.0, 8000.0}) {
    const Signal sound = render(noiseNote(low, 2 * low, {0, -20, -6, -40}, NoiseFollows::Key));
    const auto quarter = [&](int i) {
      return 10 * std::log10(powerBetween(sound, low * (1.02 + i / 4.0), low * (1.23 + i / 4.0)));
    };
    EXPECT_NEAR(rmsOf(sound.samples), 0.1, 0.002) << low;
    EXPECT_NEAR(quarter(1) - quarter(0), -20, 1) << low;
    EXPECT_NEAR(quarter(2) - quarter(0), -6, 1) << low;
    EXPECT_NEAR(quarter(3) - quarter(0), -40, 1) << low;
    EXPECT_LT(powerBetween(sound, 0, 0.97 * low) + powerBetween(sound, 2.03 * low, 22050), 1e-7) << low;
  }
}

TEST(ShapedNoise, ANarrowLineHardlyFadesByChance) {
  const Signal sound = render(lineAt(1000, NoiseFollows::Pitch));
  double spread = 0;
  for (int i = 0; i < 200; ++i) {
    spread += square(square(rmsOf(excerpt(sound, Frames{882} * i, 882).samples)) / 0.01 - 1) / 200;
  }
  EXPECT_LT(spread, 0.4);  // With random phases it is nearly 1.
}

TEST(ShapedNoise, FollowsItsLevelCurve) {
  Note note = noiseNote(2000, 5000, {0, -3}, NoiseFollows::Key);
  const Signal steady = render(note);
  for (const CurveShape shape : {CurveShape::Linear, CurveShape::Smooth}) {
    const Curve level({{0.5, 0}, {0.52, 0.3}, {1, 0.05}, {3, 0.2}}, shape);
    note.noise.bands[0].level = level;
    EXPECT_GT(matchOf(shaped(steady, [&](Seconds t) { return level.valueAt(t) / 0.1; }).samples,
                      render(note).samples),
              60);
  }
}

TEST(ShapedNoise, OnlyNoiseThatFollowsThePitchHearsTheFrequencyCurve) {
  for (const NoiseFollows follows : {NoiseFollows::Nothing, NoiseFollows::Key, NoiseFollows::Pitch}) {
    Note note = lineAt(1000, follows);
    note.frequency = Curve({{0, 0}, {2, 2 * kPitch}, {4, 4.5 * kPitch}});
    const Signal sound = render(note);
    EXPECT_GT(shareNear(excerpt(sound, {0, 2}), 1000), 0.999);
    EXPECT_GT(shareNear(excerpt(sound, {2, 4}), follows == NoiseFollows::Pitch ? 1250 : 1000), 0.999);
  }
}

TEST(ShapedNoise, IsTransposedAndBentUnlessItBelongsToTheBody) {
  for (const NoiseFollows follows : {NoiseFollows::Nothing, NoiseFollows::Key, NoiseFollows::Pitch}) {
    const Note note = lineAt(600, follows);
    for (const double ratio : {0.7, 1.5, 30.0}) {
      const Hertz expected = follows == NoiseFollows::Nothing ? 600 : 600 * ratio;
      for (const Signal& sound : {render(withPitch(note, ratio * kPitch)), held(note, ratio * kPitch, 6),
                                  held(note, ratio * kPitch / 1.1, 6, 1.1)}) {
        EXPECT_GT(shareNear(sound, expected), 0.999) << ratio;
        EXPECT_NEAR(rmsOf(sound.samples), 0.1, 0.005) << ratio;
      }
    }
  }
}

TEST(ShapedNoise, AQuickBendDownFarUpTheKeyboardDoesNotClick) {
  const PlayableNote playable(lineAt(40, NoiseFollows::Key), 44100);
  Voice voice(playable, 64 * kPitch, 1);
  std::vector<float> sound(Frames{40} * 256);
  for (Frames block = 0; block < 40; ++block) {
    voice.addTo(std::span(sound).subspan(block * 256, 256), block % 2 == 0 ? 1.12 : 0.89);
  }
  EXPECT_LT(largestStep(sound), kTwoPi * 50 * 64 * 1.12 / 44100 * peakOf(sound));
}

TEST(ShapedNoise, FallsSilentBeforeItAliases) {
  for (const NoiseFollows follows : {NoiseFollows::Key, NoiseFollows::Pitch}) {
    const Note note = lineAt(9000, follows);
    EXPECT_EQ(peakOf(render(withPitch(note, 2.5 * kPitch)).samples), 0);
    EXPECT_EQ(peakOf(held(note, 2.5 * kPitch, 0.1).samples), 0);
    EXPECT_EQ(peakOf(render(note, 16000).samples), 0);
  }
}

TEST(ShapedNoise, LoopsWithoutAStep) {
  const LoopedSample sample = loopedSampleOf(lineAt(600, NoiseFollows::Pitch));
  ASSERT_GT(sample.loopEnd, sample.loopStart);
  const std::vector<float>& samples = sample.signal.samples;
  EXPECT_LE(std::abs(samples[sample.loopEnd - 1] - samples[sample.loopStart]), largestStep(samples));
  EXPECT_NEAR(samples[sample.loopEnd], samples[sample.loopStart], 1e-6);
}

TEST(ShapedNoise, StaysWhereItIsWhenThePitchIsCorrected) {
  for (const NoiseFollows follows : {NoiseFollows::Key, NoiseFollows::Pitch}) {
    const Note note = lineAt(800, follows);
    EXPECT_GT(matchOf(render(note).samples, render(withPitchRedefined(note, 2 * kPitch)).samples), 80);
  }
}

TEST(ShapedNoise, FollowsAHarmonicOfTheCycle) {
  Note note = noiseNote(300, 700, {0, 0}, NoiseFollows::Pitch);
  note.cycle.harmonics = {{0.1, 0}, {0.1, 0}, {0.1, 0}};
  const Signal sound = render(withMix(withHarmonicLevel(note, 3, 0.01), {.solo = Part::Noise}));
  EXPECT_NEAR(powerBetween(sound, 0, 500), 0.005, 5e-4);
  EXPECT_NEAR(powerBetween(sound, 502, 900), 0.00005, 1e-5);
  note.noise.bands[0].level = Curve::constant(0.01);
  const NoiseBand back = withHarmonicLevel(withHarmonicLevel(note, 3, 0), 3, 0.1).noise.bands[0];
  EXPECT_NEAR(back.spectrum[1] - back.spectrum[0], 0, 1e-6);
  EXPECT_NEAR(back.level[0].value, 0.01, 1e-9);
}

Note randomLayeredNote(std::mt19937& random) {
  Note note = randomNote(random, static_cast<CurveShape>(random() % 2), 6, 0.3);
  note.overtones = {{2, 2.01, note.amplitude, note.amplitude},
                    {9, 9.1, note.amplitude, Curve({{0, 0}, {0.3, 90}})}};
  note.resonances = {{uniform(random, 50, 15000), note.amplitude, note.amplitude}};
  for (const NoiseFollows follows : {NoiseFollows::Nothing, NoiseFollows::Key, NoiseFollows::Pitch}) {
    const Hertz low = kLowestShapedNoise * std::pow(800, uniform(random, 0, 1));
    note.noise.bands.push_back({low,
                                low * uniform(random, 1.01, 2),
                                note.amplitude,
                                {uniform(random, -60, 0), 0},
                                follows,
                                follows == NoiseFollows::Pitch ? 0.5 / note.cycle.frequency : 1});
  }
  return note;
}

TEST(ShapedNoise, AnyStretchAtAnyRateEqualsTheWhole) {
  std::mt19937 random(1);
  for (int round = 0; round < 12; ++round) {
    const Note note = randomLayeredNote(random);
    ASSERT_NO_THROW(validate(note));
    const Signal whole = render(note);
    const auto first = static_cast<Frames>(uniform(random, 0, 9000));
    std::vector<float> stretch(static_cast<Frames>(uniform(random, 1, 3000)));
    Synth(note).render(first, stretch);
    EXPECT_EQ(stretch, excerpt(whole, first, std::ssize(stretch)).samples) << round;
    EXPECT_EQ(TonalRendering(note).soundOf(note).on(Side::Left).samples, whole.samples) << round;

    const Note noise = withMix(note, {.solo = Part::Noise});
    const Signal doubled = render(noise, 2 * note.sampleRate);
    std::vector<float> everyOther(note.frames);
    for (Frames i = 0; i < note.frames; ++i) {
      everyOther[i] = doubled.samples[2 * i];
    }
    EXPECT_GT(matchOf(render(noise).samples, everyOther), 60) << round;
  }
}

TEST(ShapedNoise, TheQuickPartialsBesideItAreTheExactOnes) {
  std::mt19937 random(2);
  for (int round = 0; round < 12; ++round) {
    const Note note = withPartLevel(randomLayeredNote(random), Part::Noise, -400);
    const Note exact = upToLayer(note, Layers::Overtones);
    EXPECT_GT(matchOf(render(exact).samples, render(note).samples), 90) << round;
    const Hertz pitch = note.cycle.frequency * uniform(random, 0.5, 2);
    EXPECT_GT(matchOf(held(exact, pitch, 0.6).samples, held(note, pitch, 0.6).samples), 85) << round;
  }
}

TEST(ShapedNoise, AnySpeedAndLengthGiveFiniteSound) {
  for (const double speed : {1e-300, 1e-4, 1500.0, kHighestNoiseSpeed}) {
    for (const NoiseFollows follows : {NoiseFollows::Key, NoiseFollows::Pitch}) {
      Note note = noiseNote(10, 10.001, {-200, -200}, follows);
      note.frames = 700;
      note.frequency = Curve({{0, -1e9}, {0.001, 0}, {3000, 1e-3}});
      note.noise.bands[0].speed = speed;
      ASSERT_NO_THROW(validate(note));
      EXPECT_LT(energyOf(render(note).samples), 700) << speed;
    }
  }
}

}  // namespace
}  // namespace wavematch::test
