#include <numeric>
#include <utility>

#include "core/model/stereo.h"
#include "core/play/offline.h"
#include "tests/core/performance.h"

namespace wavematch::test {
namespace {

class LiveMorph : public Performance {
 protected:
  /// Unlike `formantNote` in its spectrum, its level, its phases and its tuning from harmonic to harmonic.
  static Note stretchedNote() {
    Note note = formantNote(60, -15, 0.2);
    for (int k = 1; k <= 12; ++k) {
      note.overtones.push_back({k, k * (1 + 2e-4 * (k * k - 1)),
                                Curve::constant(note.cycle.harmonics[k - 1].level),
                                Curve::constant(2.0 * k)});
    }
    return note;
  }
  static std::array<Decibels, 10> sharesOf(const std::vector<float>& sound) {
    std::array<Decibels, 10> shares{};
    for (int k = 1; k <= 10; ++k) {
      shares.at(k - 1) =
          decibelsOfGain(std::sqrt(powerBetween({sound, kStageRate}, (k - 0.4) * pitchOfKey(60),
                                                (k + 0.4) * pitchOfKey(60))) /
                         rmsOf(sound));
    }
    return shares;
  }
  /// The largest step of a share, as a held key's controller goes through its values from `first` on.
  Decibels largestStepOfSweep(int controller, int first) {
    Decibels largest = 0;
    control(0, controller, first);
    press(0, 60);
    std::array<Decibels, 10> last = sharesOf(hear(0.1));
    for (int value = first + 1; value <= 127; ++value) {
      control(0, controller, value);
      const std::array<Decibels, 10> now = sharesOf(next(0.065));
      for (std::size_t k = 0; k < now.size(); ++k) {
        largest = std::max(largest, std::abs(now.at(k) - last.at(k)));
      }
      last = now;
    }
    return largest;
  }

  PlayableInstrument plain{formantNote(60), kStageRate};
  std::shared_ptr<const PlayableInstrument> stretched =
      std::make_shared<PlayableInstrument>(stretchedNote(), kStageRate);
  PlayableInstrument both = plain.toward(stretched);
};

TEST_F(LiveMorph, EachEndIsItsOwnSound) {
  const Song song{{{0, MidiMessage::key(62, 90)}}, 0.5};
  for (const auto& [amount, end] : {std::pair(0.0, &std::as_const(plain)), std::pair(1.0, stretched.get())}) {
    const std::vector<float> alone = soundOfSong(*end, song).on(Side::Left).samples;
    EXPECT_LT(largestDifference(soundOfSong(both, song, {.morph = amount}).on(Side::Left).samples, alone),
              2e-3 * peakOf(alone));
  }
}

TEST_F(LiveMorph, HalfwayEachHarmonicLiesBetweenItsTwoAndDoesNotBeat) {
  const auto soundOf = [this](const PlayableInstrument& instrument) {
    performer.reset();
    performer.setInstrument(&instrument);
    control(0, 16, 0);
    press(0, 60);
    next(0.1);
    performer.setControls({});
    performer.setControls({.morph = 0.5});
    return hear(1);
  };
  const std::array<Decibels, 10> one = sharesOf(soundOf(plain));
  const std::array<Decibels, 10> other = sharesOf(soundOf(*stretched));
  const std::vector<float> halfway = soundOf(both);
  const std::array<Decibels, 10> shares = sharesOf(halfway);
  for (std::size_t k = 1; k < shares.size(); ++k) {
    EXPECT_NEAR(shares.at(k) - shares[0], std::midpoint(one.at(k) - one[0], other.at(k) - other[0]), 0.1)
        << k;
  }
  EXPECT_NEAR(rmsOf(halfway), 0.15, 0.002);
  // All of the eighth harmonic is one sinusoid, midway between the two.
  const Hertz eighth = 8 * (1 + 1e-4 * 63) * pitchOfKey(60);
  EXPECT_NEAR(decibelsOfGain(levelAt(halfway, kStageRate, eighth) / std::numbers::sqrt2 / rmsOf(halfway)),
              shares[7], 0.1);
}

TEST_F(LiveMorph, ASweepOfTheMorphHasNoStep) {
  performer.setInstrument(&both);
  EXPECT_LT(largestStepOfSweep(16, 0), 0.5);
  EXPECT_EQ(performer.morph(), 1);
}

TEST_F(LiveMorph, NorHasOneOfTheBreath) {
  performer.setInstrument(&layered);
  EXPECT_LT(largestStepOfSweep(2, 5), 0.5);
}

TEST_F(LiveMorph, MidiMovesTheScreensMorphButNeverMutesItOrReachesAPreview) {
  performer.setInstrument(&both);
  performer.setControls({.legato = true, .mpe = true, .channels = {}});
  control(0, 7, 0);
  control(0, 2, 0);
  control(5, 16, 127);
  performer.obey(MidiMessage::key(60, 127), Origin::Screen);
  EXPECT_NEAR(rmsOf(hear()), 0.2, 0.002);
  performer.silence();
  performer.obey(MidiMessage::key(60, 127), Origin::Preview);
  EXPECT_NEAR(rmsOf(hear()), 0.1, 0.002);
  performer.obey(MidiMessage::key(67, 127), Origin::Preview);
  EXPECT_EQ(performer.heldKeys().count(), 2);
}

TEST_F(LiveMorph, AMonoSoundIsMonoAgainAfterAStereoOne) {
  Note right = stretchedNote();
  for (Overtone& overtone : right.overtones) {
    overtone.phase = Curve({{0, 0}, {0.3, 2.0 + overtone.harmonic}});
  }
  const PlayableInstrument wide =
      plain.toward(std::make_shared<PlayableInstrument>(stereoOf(stretchedNote(), right), kStageRate));
  const Song song{{{0, MidiMessage::key(60, 127)}, {0.5, MidiMessage::control(0, Controller::Morph, 0)}},
                  2.5};
  const Sound sound = soundOfSong(wide, song, {.morph = 1});
  const auto differenceFrom = [&](Frames first) {
    return largestDifference(excerpt(sound.on(Side::Left), first, 4800).samples,
                             excerpt(sound.on(Side::Right), first, 4800).samples);
  };
  EXPECT_GT(differenceFrom(19200), 0.1);
  EXPECT_LT(differenceFrom(110000), 1e-3);
}

TEST_F(LiveMorph, TheTimbreOfAStruckSoundThatIsCutOffGoesGradually) {
  Note struck = stretchedNote();
  struck.amplitude = Curve({{0, 0}, {0.005, 1}, {1, 0.1}}, CurveShape::Exponential);
  const PlayableInstrument mixture = plain.toward(std::make_shared<PlayableInstrument>(struck, kStageRate));
  performer.setInstrument(&mixture);
  performer.setControls({.morph = 0.5});
  press(0, 60);
  const Decibels first = sharesOf(hear(0.05)).back();
  Decibels last = first;
  for (int step = 0; step < 18; ++step) {
    const Decibels now = sharesOf(next(0.05)).back();
    EXPECT_NEAR(now, std::exchange(last, now), 1.5) << step;
  }
  EXPECT_GT(last, first + 6);
}

TEST_F(LiveMorph, AHeldSoundGoesOnWhenAStruckOneHasEnded) {
  Note struck = stretchedNote();
  struck.amplitude = Curve({{0, 0}, {0.005, 1}, {1, 0.001}}, CurveShape::Exponential);
  const PlayableInstrument mixture = plain.toward(std::make_shared<PlayableInstrument>(struck, kStageRate));
  performer.setInstrument(&mixture);
  performer.setControls({.morph = 0.5});
  press(0, 60);
  next(0.1);
  Seconds time = 0.1115;
  for (const Decibels level : levelsOver(next(1.2), 0.023)) {
    EXPECT_NEAR(level, decibelsOfGain(0.05 + 0.1 * struck.amplitude.valueAt(time)), 0.3) << time;
    time += 0.023 / 4;
  }
  performer.setControls({.legato = true, .morph = 0.8});
  next(0.2);
  press(0, 62);
  EXPECT_NEAR(rmsOf(next(0.2)), 0.02, 0.001);
}

}  // namespace
}  // namespace wavematch::test
