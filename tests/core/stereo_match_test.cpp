#include <gtest/gtest.h>

#include <numeric>

#include "core/analysis/measures/stereo_measures.h"
#include "core/dsp/spline.h"
#include "core/dsp/stft.h"
#include "core/match/cycle/starting_note.h"
#include "core/model/edits/retiming.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"
#include "core/timbre/blend/stereo_blend.h"
#include "core/workflow/correcting_pitch.h"
#include "core/workflow/matching.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

Note matchedTo(const Sound& sound, Layers layers, Aim aim = Aim::Sound, Index partialPoints = 300) {
  const Recording recording = analyseChannels(sound);
  Progress unwatched;
  return matchNote(
             recording, startingNote(recording),
             {.options = {aim, kPointsAsNeeded}, .layerOptions = {aim, partialPoints}, .layers = layers},
             unwatched)
      .note;
}

/// How much later the right channel is, from its correlation with the left near `guess`.
Seconds delayOf(const Sound& sound, Seconds guess) {
  const auto likenessAt = [&](Frames lag) {
    const Signal later = excerpt(sound.on(Side::Right), lag, sound.frames());
    return std::inner_product(later.samples.begin(), later.samples.end(),
                              sound.on(Side::Left).samples.begin(), 0.0);
  };
  Frames best = nearestWhole(guess * sound.sampleRate()) - 20;
  for (Frames lag = best, end = best + 40; lag < end; ++lag) {
    best = likenessAt(lag) > likenessAt(best) ? lag : best;
  }
  return (best + parabolaVertex(likenessAt(best - 1), likenessAt(best), likenessAt(best + 1)).offset) /
         sound.sampleRate();
}

TEST(StereoMatch, ADelayAndALevelComeBackAndTheLevelSurvivesTransposing) {
  for (const auto& [delay, level, layers, aim] :
       {std::tuple(370e-6, -4.0, Layers::Cycle, Aim::Sound),
        std::tuple(-610e-6, 7.0, Layers::Cycle, Aim::Waveform),
        std::tuple(-250e-6, 2.5, Layers::Full, Aim::Sound),
        std::tuple(1200e-6, -9.0, Layers::Overtones, Aim::Waveform)}) {
    const Note note = matchedTo(delayedPair(0.8, 261, delay, gainOfDecibels(level)), layers, aim);
    EXPECT_NEAR(delayOf(renderChannels(note), delay), delay, 20e-6);
    EXPECT_NEAR(balanceOf(renderChannels(note)), level, 0.1);
    EXPECT_NEAR(balanceOf(renderChannels(withPitch(note, 392))), level, 0.1);
  }
}

TEST(StereoMatch, ARecordingOpensWithBothItsCyclesInPlace) {
  const Recording recording = analyseChannels(delayedPair(0.8, 261, 500e-6, 2));
  const Note opened = startingNote(recording);
  for (const Note& note : {opened, withCycleFrom(opened, recording, 0.3)}) {
    EXPECT_NEAR(delayOf(renderChannels(note), 500e-6), 500e-6, 20e-6);
    EXPECT_NEAR(balanceOf(renderChannels(note)), 6.02, 0.1);
  }
}

TEST(StereoMatch, WhatTheMeanWouldCancelIsKept) {
  const Sound sound = spacedPair(0.8, 220);
  const Note note = matchedTo(sound, Layers::Full);
  EXPECT_NEAR(note.cycle.frequency, 220, 0.1);
  EXPECT_GT(compareChannels(sound, renderChannels(note)).match, 33);
  EXPECT_LT(sideErrorOf(sound, renderChannels(note)), 1.5);
  EXPECT_LE(pointCountOf(note, Part::Overtones) + pointCountOf(note, Part::Resonances), 300);
}

TEST(StereoMatch, ChannelsThatAreNearlyTheSameCostLittleMoreThanOne) {
  const auto channel = [](double gain, Radians turn, unsigned seed) {
    const auto wave = [&](Seconds t) {
      double sum = 0;
      for (int k = 1; k <= 6; ++k) {
        sum += 0.2 / k * (1.2 + std::sin(7.0 * k * t)) *
               std::cos(kTwoPi * 220 * k * t + std::sin((9.0 + 3 * k) * t) + k * turn);
      }
      return gain * sum;
    };
    return mixed(signalOf(1, wave), whiteNoise(1, 3e-4, seed));
  };
  const Sound sound = Sound::stereo(channel(1, 0, 1), channel(0.7, 0.2, 2));
  const Signal& left = sound.on(Side::Left);
  const Decibels inMono =
      compare(left, render(matchedTo(Sound::mono(left), Layers::Overtones, Aim::Sound, 120))).match;
  const Decibels halved =
      compare(left, render(matchedTo(Sound::mono(left), Layers::Overtones, Aim::Sound, 60))).match;
  ASSERT_LT(halved, inMono - 6);
  EXPECT_GT(
      compareChannels(sound, renderChannels(matchedTo(sound, Layers::Overtones, Aim::Sound, 120))).match,
      inMono - 2);
}

TEST(StereoMatch, NoiseIsAsAlikeAndAsLoudAsTheRecordingsInEachBand) {
  // Under 3 kHz the channels have one noise, and above it two, the right's 6 dB weaker.
  const auto noise = [](unsigned seed, bool low) {
    const auto cut = [low](Frames, std::span<Complex> bins) {
      std::ranges::fill(low ? bins.subspan(70) : bins.first(70), 0);
    };
    return Signal{filteredByFrames(whiteNoise(2, 0.01, seed).samples, 1024, cut)};
  };
  const Signal common = mixed(steadyTone(2, 440, {0.3}), noise(1, true));
  const Sound sound = Sound::stereo(mixed(common, noise(2, false)),
                                    mixed(common, shaped(noise(3, false), [](Seconds) { return 0.5; })));
  const Sound heard = renderChannels(matchedTo(sound, Layers::Full, Aim::Sound, 1000));
  EXPECT_GT(correlationBetween(heard, 1000, 2500), 0.95);
  EXPECT_NEAR(correlationBetween(heard, 4000, 12000), 0, 0.1);
  for (const Side side : {Side::Left, Side::Right}) {
    EXPECT_NEAR(10 * std::log10(powerBetween(heard.on(side), 4000, 12000) /
                                powerBetween(sound.on(side), 4000, 12000)),
                0, 1);
  }
}

TEST(StereoMatch, ASilentChannelStaysSilentOnEitherSide) {
  const Signal tone = spacedPair(0.5, 330).on(Side::Left);
  const Signal silence{std::vector<float>(tone.frames())};
  for (const Sound& sound : {Sound::stereo(tone, silence), Sound::stereo(silence, tone)}) {
    const Note note = matchedTo(sound, Layers::Full);
    EXPECT_NO_THROW(validate(note));
    EXPECT_GT(compareChannels(sound, renderChannels(note)).match, 30);
    EXPECT_LT(peakOf(renderChannels(note).on(otherSide(louderSideOf(sound))).samples), 1e-4);
  }
}

TEST(StereoMatch, ThePitchIsCorrectedInBothChannels) {
  const auto recording =
      std::make_shared<const Recording>(analyseChannels(delayedPair(0.6, 261, 300e-6, 0.5)));
  Progress unwatched;
  const OpenNote corrected = withPitchCorrected({startingNote(*recording), recording}, 130.5, unwatched);
  ASSERT_NE(corrected.recording->right, nullptr);
  EXPECT_NEAR(corrected.recording->right->pitch, 130.5, 1);
  EXPECT_NEAR(balanceOf(renderChannels(corrected.note)), -6.02, 0.1);
}

TEST(StereoMeasures, KnownErrorsAreMeasured) {
  const Sound sound = Sound::stereo(whiteNoise(1, 0.1, 1), whiteNoise(1, 0.1, 2));
  Sound other = sound;
  amplify(other.channels.back().samples, 0.9);
  const Measures measures = compareChannels(sound, other);
  EXPECT_NEAR(measures.match, 20 + 3.01, 0.1);
  EXPECT_NEAR(measures.levelError, -decibelsOfGain(0.9) / 2, 0.01);
  amplify(other.channels.front().samples, 0.9);
  EXPECT_NEAR(sideErrorOf(sound, other), -decibelsOfGain(0.9), 0.01);
}

TEST(StereoBlend, KeepsTheBalanceAndTheDelayAndTakesTheModifiersTone) {
  const Sound source = delayedPair(0.8, 220, 400e-6, 0.5);
  const Signal modifier = shaped(steadyTone(0.8, 220, {0.1, 0.3, 0.02, 0.1, 0.01, 0.01, 0.01, 0.01}),
                                 [](Seconds t) { return std::exp(-3 * t); });
  Progress unwatched;
  const StereoBlend made = blendChannels(source, modifier, {.alignOnsets = false}, unwatched);
  EXPECT_NEAR(balanceOf(made.result), -6.02, 0.3);
  EXPECT_NEAR(delayOf(made.result, 400e-6), 400e-6, 20e-6);
  EXPECT_LT(compare(modifier, foldedSound(made.result)).toneError,
            compare(modifier, made.ofFold.result).toneError + 1);
}

}  // namespace

}  // namespace wavematch::test
