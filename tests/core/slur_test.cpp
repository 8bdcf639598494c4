#include <utility>

#include "core/play/offline.h"
#include "tests/core/performance.h"

namespace wavematch::test {
namespace {

class Slurs : public Performance {
 protected:
  Slurs() { performer.setControls({.legato = true}); }

  /// The two keys have one spectrum, and their harmonics are in opposite phases or worse.
  static Instrument opposedKeys() {
    Note high = formantNote(72);
    for (Harmonic& harmonic : high.cycle.harmonics) {
      harmonic.phase = kPi - 2 * harmonic.phase;
    }
    return {{placedAt(formantNote(60), 60), placedAt(high, 72)}};
  }
};

TEST_F(Slurs, ASineGlidesEvenlyInPitchAndKeepsItsLevel) {
  performer.setControls({.legato = true, .glide = 0.4});
  press(0, 69);
  hear();
  press(0, 81);
  const std::vector<float> glide = next(0.6);
  // Its cycles are the integral of 440 Hz times 2^(t/0.4), and then of 880 Hz, 5 ms late.
  Index crossings = 0;
  for (std::size_t i = 1; i < glide.size(); ++i) {
    crossings += glide[i - 1] < 0 && glide[i] >= 0 ? 1 : 0;
  }
  EXPECT_NEAR(crossings, 440 * 0.4 / std::numbers::ln2 + 880 * 0.2 - 440 * 0.005, 1.5);
  for (const Decibels level : levelsOver(glide, 0.02)) {
    EXPECT_NEAR(level, decibelsOfGain(0.1 / std::numbers::sqrt2), 0.1);
  }
  EXPECT_LT(largestStep(glide), 1.01 * 0.1 * kTwoPi * 880 / kStageRate);
  EXPECT_EQ(performer.heldKeys(), KeySet().set(81));
}

TEST_F(Slurs, AnyLineHasNoDipAndArrivesAtEachKeysTimbre) {
  const PlayableInstrument instrument(opposedKeys(), kStageRate);
  performer.setInstrument(&instrument);
  std::mt19937 random(1);
  int key = 60;
  press(0, key);
  hear();
  for (int step = 0; step < 12; ++step) {
    const int earlier = std::exchange(key, 57 + static_cast<int>(random() % 20));
    press(0, key);
    press(0, earlier, 0);
    EXPECT_GT(std::ranges::min(levelsOver(next(0.1), 0.02)), decibelsOfGain(0.1) - 1.5)
        << earlier << " " << key;
    const std::vector<float> slurred = next(0.2);
    const Signal struck = excerpt(soundOfKey(instrument, pitchOfKey(key), 127, 1).on(Side::Left), 9600, 9600);
    for (int k = 1; k <= 6; ++k) {
      const Hertz harmonic = k * pitchOfKey(key);
      EXPECT_NEAR(levelAt(slurred, kStageRate, harmonic) / levelAt(struck.samples, kStageRate, harmonic), 1,
                  0.05)
          << key << " " << k;
    }
  }
}

TEST_F(Slurs, AGlideHasTheSpectrumOfEachPitchThatItPasses) {
  const auto envelopeOver = [](int low, int high) {
    double power = 0;
    for (int frequency = low; frequency < high; ++frequency) {
      power += square(formantLevelAt(frequency, -6));
    }
    return power;
  };

  const PlayableInstrument instrument(
      {{placedAt(formantNote(48), 48), placedAt(formantNote(60), 60), placedAt(formantNote(72), 72)}},
      kStageRate);
  const PlayableInstrument project(formantNote(48), kStageRate, Formants::Kept);
  performer.setControls({.legato = true, .glide = 1});
  for (const PlayableInstrument* played : {&instrument, &project}) {
    performer.reset();
    performer.setInstrument(played);
    press(0, 48);
    next(0.1);
    for (const int velocity : {127, 0}) {
      press(0, 72, velocity);
      for (int part = 0; part < 11; ++part) {
        const Signal sound{next(0.1), kStageRate};
        // The formant stays at 1.5 kHz, and the treble at its distance from it.
        EXPECT_NEAR(10 * std::log10(powerBetween(sound, 4000, 7000) / powerBetween(sound, 800, 2400)),
                    10 * std::log10(envelopeOver(4000, 7000) / envelopeOver(800, 2400)), 2.5)
            << velocity << " " << part;
      }
    }
  }
}

TEST_F(Slurs, ARunLeavesASlowAttackBehind) {
  Note note = formantNote(60);
  note.frames = 3L * note.sampleRate;
  note.amplitude = Curve({{0, 0}, {1, 1}, {2.9, 1}, {3, 0}});
  const PlayableInstrument instrument({{placedAt(note, 60)}}, kStageRate);
  performer.setInstrument(&instrument);
  press(0, 60);
  next(0.08);
  press(0, 62);
  next(0.06);
  EXPECT_NEAR(rmsOf(next(0.05)), 0.1, 0.005);
}

TEST_F(Slurs, TheLevelOfAnUnevenKeyComesGradually) {
  const PlayableInstrument uneven({{placedAt(formantNote(60), 60), placedAt(formantNote(62, -6, 0.05), 62)}},
                                  kStageRate);
  performer.setInstrument(&uneven);
  press(0, 60);
  hear();
  press(0, 62);
  EXPECT_GT(rmsOf(next(0.1)), 0.09);
  next(3);
  EXPECT_NEAR(rmsOf(next(0.2)), 0.05, 0.002);
}

TEST_F(Slurs, LiftingTheLastKeyGoesBackToOneThatIsStillDown) {
  for (const int key : {60, 64, 67}) {
    press(0, key);
    hear(0.01);
  }
  press(0, 64, 0);
  EXPECT_NEAR(levelOfKey(hear(), 67), 0.1, 1e-3);
  press(0, 67, 0);
  EXPECT_NEAR(levelOfKey(hear(), 60), 0.1, 1e-3);
  press(0, 60, 0);
  hear(0.01);
  EXPECT_FALSE(performer.sounding());
}

TEST_F(Slurs, ADetachedNoteEndsTheTailOfTheLastAndARepeatUnderThePedalIsStruck) {
  performer.setControls({.attack = 0.3, .release = 5, .legato = true});
  press(0, 60);
  hear();
  press(0, 60, 0);
  press(0, 64);
  EXPECT_LT(levelOfKey(hear(), 60), 1e-5);
  control(0, 64, 127);
  press(0, 64, 0);
  press(0, 64);
  next(0.1);
  EXPECT_NEAR(peakOf(next(0.05)), 0.05, 0.002);
}

TEST_F(Slurs, TheControllersOverrideTheSettingOnTheirChannel) {
  const auto voicesOn = [this](int channel) {
    for (const int key : {60, 64}) {
      press(channel, key);
      next(0.02);
    }
    const std::size_t voices = performer.heldKeys().count();
    control(channel, 123, 0);
    return voices;
  };
  control(1, 68, 0);
  EXPECT_EQ(voicesOn(0), 1);
  EXPECT_EQ(voicesOn(1), 2);
  performer.setControls({});
  control(2, 68, 127);
  control(3, 126, 1);
  EXPECT_EQ(voicesOn(0), 2);
  EXPECT_EQ(voicesOn(2), 1);
  EXPECT_EQ(voicesOn(3), 1);
  control(3, 127, 0);
  EXPECT_EQ(voicesOn(3), 2);
}

TEST_F(Slurs, APortamentoGlidesIntoADetachedNote) {
  performer.setControls({.release = 0.005});
  control(0, 65, 127);
  control(0, 5, 127);
  press(0, 69);
  press(0, 69, 0);
  press(0, 71);
  next(0.95);
  EXPECT_NEAR(levelOfKey(next(0.1), 70), 0.1, 3e-3);
}

TEST_F(Slurs, TheFirstChordOfAPortamentoIsInTune) {
  for (const bool legato : {false, true}) {
    performer.reset();
    performer.setControls({.legato = legato});
    control(0, 65, 127);
    control(0, 5, 127);
    press(0, 60);
    press(0, 67);
    EXPECT_NEAR(levelOfKey(hear(), 67), 0.1, 1e-3) << legato;
  }
}

TEST_F(Slurs, AnMpeFingerIsSlurredFromWhereItWasBentTo) {
  performer.setControls({.legato = true, .glide = 2, .mpe = true});
  press(1, 60);
  bend(1, 0.25);
  hear();
  press(2, 72);
  EXPECT_NEAR(levelOfKey(next(0.4), 72), 0.1, 1e-3);
}

TEST_F(Slurs, ASettingThatIsChangedWinsOverItsControllerAndLosesNoKey) {
  control(0, 68, 0);
  performer.setControls({});
  performer.setControls({.legato = true});
  press(0, 60);
  next(0.05);
  press(0, 64);
  EXPECT_EQ(performer.heldKeys(), KeySet().set(64));
  performer.setControls({});
  press(0, 64, 0);
  EXPECT_EQ(performer.heldKeys(), KeySet().set(60));
}

TEST_F(Slurs, ALineTakesUpANewInstrument) {
  const PlayableInstrument louder(sineNote(440, 0.2, 1), kStageRate);
  press(0, 60);
  next(0.05);
  performer.setInstrument(&louder);
  press(0, 64);
  EXPECT_NEAR(levelOfKey(hear(), 64), 0.2, 1e-3);
}

TEST_F(Slurs, APluckIsNotStruckAgainUntilItHasDiedAway) {
  Note pluck = sineNote(440, 1, 3);
  pluck.amplitude = Curve({{0, 0}, {0.005, 0.1}, {3, 0.0001}}, CurveShape::Exponential);
  const PlayableInstrument instrument({{placedAt(pluck, 69)}}, kStageRate);
  performer.setInstrument(&instrument);
  press(0, 69);
  next(0.45);
  press(0, 81);
  EXPECT_NEAR(levelOfKey(hear(0.1), 81), pluck.amplitude.valueAt(0.75), 1e-3);
  next(1.1);
  press(0, 71);
  EXPECT_GT(peakOf(next(0.1)), 0.09);
}

}  // namespace
}  // namespace wavematch::test
