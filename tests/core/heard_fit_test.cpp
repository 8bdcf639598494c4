#include <gtest/gtest.h>

#include "core/analysis/measures/fine_error.h"
#include "core/analysis/measures/measures.h"
#include "core/match/layer_fit.h"
#include "core/match/partials/slip_easing.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"
#include "tests/support/sounds.h"

// The layers against what is heard: harmonics, the gaps between them, and tails.
namespace wavematch::test {
namespace {

Note fitted(const Recording& recording, Layers layers, const LayerOptions& options) {
  Progress progress;
  return withLayersFitted(recording, autoMatch(recording).note, layers, options, progress);
}

Decibels gapBetween(const Signal& recording, const Signal& sound, Hertz low, Hertz high) {
  return 10 * std::log10(powerBetween(sound, low, high) / powerBetween(recording, low, high));
}

/// A tone of 500 Hz whose harmonics above the first each wander by a few hertz on their own.
Signal ensemble(const OfTime& cycles) {
  std::mt19937 random(1);
  Signal sound = mixed(harmonicTone(2, cycles, {0.4}), whiteNoise(2, 0.002));
  for (int k = 2; k <= 10; ++k) {
    Radians drift = 0;
    Hertz detuning = 0;
    sound = mixed(sound, signalOf(2, [&](Seconds t) {
                    detuning += uniform(random, -1, 1) * 0.7 - detuning / 800;
                    drift += kTwoPi * detuning / 44100;
                    return 0.2 / k * std::cos(kTwoPi * k * cycles(t) + drift);
                  }));
  }
  return sound;
}

TEST(HeardFit, MissingPowerGoesToItsHarmonicAndTheFloorStaysTheFloor) {
  const Recording recording = analyseRecording(ensemble([](Seconds t) { return 500 * t; }), 500);
  const Signal sound = render(fitted(recording, Layers::Full, {.partialPoints = 60}));
  for (int k = 2; k <= 10; ++k) {
    EXPECT_NEAR(gapBetween(recording.signal, sound, 500 * k - 60, 500 * k + 60), 0, 2.5) << k;
    EXPECT_NEAR(gapBetween(recording.signal, sound, 500 * k + 170, 500 * k + 330), 0, 4) << k;
  }
  EXPECT_LT(FineMeasure(recording.signal).errorOf(sound), 3.5);
}

TEST(HeardFit, TheNoiseAtTheHarmonicsFollowsAGlide) {
  const Recording recording = analyseRecording(ensemble(glideCycles(490, 510, 2)), 500);
  const Signal noise =
      render(withMix(fitted(recording, Layers::Full, {.partialPoints = 60}), {.solo = Part::Noise}));
  // The tenth harmonic rises by 200 Hz.
  const Signal early = excerpt(noise, {0, 0.5});
  const Signal late = excerpt(noise, {1.5, 2});
  EXPECT_GT(powerBetween(early, 4850, 5000), 15 * powerBetween(early, 5000, 5150));
  EXPECT_GT(powerBetween(late, 5000, 5150), 15 * powerBetween(late, 4850, 5000));
}

TEST(HeardFit, RetuningASteadyNoteLeavesNoGhostAtTheOldPitch) {
  const Recording recording = analyseRecording(ensemble([](Seconds t) { return 500 * t; }), 500);
  Note note = withMix(fitted(recording, Layers::Full, {.partialPoints = 200}), {.solo = Part::Noise});
  note.frequency = Curve({{0, 0}, {2, 1060}});
  const Signal noise = render(note);
  for (int k = 5; k <= 9; ++k) {
    EXPECT_GT(powerBetween(noise, 530 * k - 40, 530 * k + 40),
              30 * powerBetween(noise, 500 * k - 40, 500 * k + 40))
        << k;
  }
}

TEST(HeardFit, NoiseDoesNotMakeUpForWhatTheUserHasCut) {
  const Recording recording =
      analyseRecording(mixed(steadyTone(1.5, 440, sawLevels(6)), whiteNoise(1.5, 0.004)));
  Note note = fitted(recording, Layers::Overtones, {.partialPoints = 300});
  const double gain = note.amplitude.valueAt(0.5);
  note.amplitude = Curve({{0, gain}, {0.8, gain}, {0.81, 0}});
  Progress progress;
  note = withMix(withNoiseFitted(recording, note, {}, progress), {.solo = Part::Noise});
  note.amplitude = Curve::constant(gain);
  EXPECT_LT(rmsOf(excerpt(render(note), {0.7, 1.5}).samples), 0.008);

  note.amplitude = Curve::constant(0);
  const Note muted = withLayersFitted(recording, note, Layers::Full, {}, progress);
  EXPECT_FALSE(hasPart(muted, Part::Noise) || hasPart(muted, Part::Overtones));
}

TEST(HeardFit, BreathBetweenLoudHarmonicsIsKeptAndDoesNotRoughenThem) {
  const Recording recording =
      analyseRecording(mixed(steadyTone(2, 440, sawLevels(12)), whiteNoise(2, 0.004)));
  const Signal sound = render(fitted(recording, Layers::Full, {.partialPoints = 100}));
  for (int k = 1; k < 12; ++k) {
    EXPECT_NEAR(gapBetween(recording.signal, sound, 440 * k + 60, 440 * k + 380), 0, 1) << k;
  }
  // The two noises alone leave 39.2 dB less 3.
  EXPECT_GT(compare(recording, sound).match, 33);
}

TEST(HeardFit, AFaintOvertoneSoundsForAsLongAsItsRecordingAndNoLonger) {
  std::mt19937 random(2);
  double flutter = 0;
  // The loud fundamental flutters, so least squares would give it every point.
  const Signal sound = signalOf(2, [&](Seconds t) {
    flutter += uniform(random, -1, 1) * 0.004 - flutter / 300;
    const double early = t < 1 ? 0.004 : 0;
    return 0.5 * (1 + flutter) * std::sin(kTwoPi * 300 * t) + early * std::sin(kTwoPi * 1500 * t) +
           (0.004 - early) * std::sin(kTwoPi * 2400 * t + 3 * std::sin(9 * t));
  });
  const Signal heard =
      render(fitted(analyseRecording(sound, 300), Layers::Overtones, {.partialPoints = 150}));
  const Signal early = excerpt(heard, {0.1, 0.85});
  const Signal late = excerpt(heard, {1.15, 1.9});
  const auto levelNear = [](const Signal& part, Hertz frequency) {
    return std::sqrt(2 * powerBetween(part, frequency - 30, frequency + 30));
  };
  EXPECT_NEAR(levelNear(early, 1500), 0.004, 0.0006);
  EXPECT_NEAR(levelNear(late, 2400), 0.004, 0.0006);
  EXPECT_LT(levelNear(late, 1500), 0.0004);
  EXPECT_LT(levelNear(early, 2400), 0.0004);
}

TEST(HeardFit, AModeThatTheAttackHidesBecomesAResonanceAndRingsOn) {
  const Signal strike = shaped(whiteNoise(3, 0.5), [](Seconds t) { return std::exp(-25 * t); });
  const Signal sound = mixed(strike, signalOf(3, [](Seconds t) {
                               return 0.05 * std::exp(-2 * t) * std::sin(kTwoPi * 200 * t) +
                                      0.0015 * std::exp(-t) * std::sin(kTwoPi * 690 * t);
                             }));
  const Note note = fitted(analyseRecording(sound, 200), Layers::Overtones, {});
  EXPECT_TRUE(std::ranges::any_of(
      note.resonances, [](const Resonance& resonance) { return std::abs(resonance.frequency - 690) < 3; }));
  EXPECT_NEAR(gapBetween(excerpt(sound, {1, 2}), excerpt(render(note), {1, 2}), 680, 700), 0, 6);
}

TEST(HeardFit, ASlipOfPhaseIsEasedUnlessTheRecordingIsAsQuick) {
  const Curve phase({{0, 0}, {0.499, 0}, {0.501, 3}, {1, 3}});
  const auto slipUnder = [&](const std::function<Complex(Seconds)>& recorded) {
    PartialTrack track;
    for (int i = 0; i <= 1000; ++i) {
      track.times.push_back(i / 1000.0);
      track.raw.push_back(recorded(i / 1000.0));
    }
    const Curve eased = withPhaseSlipsEased(phase, Curve::constant(1), track);
    EXPECT_EQ(eased.valueAt(0.45), 0);
    EXPECT_EQ(eased.valueAt(0.55), 3);
    return eased[2].time - eased[1].time;
  };
  EXPECT_NEAR(slipUnder([](Seconds t) { return Complex(static_cast<float>(1 - 2 * t)); }), 0.02, 1e-9);
  EXPECT_NEAR(slipUnder([&](Seconds t) { return std::polar(1.0F, static_cast<float>(phase.valueAt(t))); }),
              0.002, 1e-9);
}

}  // namespace
}  // namespace wavematch::test
