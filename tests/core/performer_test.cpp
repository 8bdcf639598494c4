#include <gtest/gtest.h>

#include "core/model/pitch_name.h"
#include "core/model/stereo.h"
#include "core/play/live_performer.h"
#include "core/play/offline.h"
#include "tests/core/performance.h"

namespace wavematch::test {
namespace {

TEST_F(Performance, EachChannelHasItsOwnBendRangeAndPedal) {
  setParameter(1, 0, 12);
  press(0, 60);
  press(1, 72);
  bend(0, -1);
  bend(1, 0.5);
  control(1, 64, 127);
  const std::vector<float> both = hear();
  EXPECT_NEAR(levelOfKey(both, 58), 0.1, 1e-3);
  EXPECT_NEAR(levelOfKey(both, 78), 0.1, 1e-3);
  press(0, 60, 0);
  press(1, 72, 0);
  EXPECT_EQ(performer.heldKeys(), KeySet().set(72));
}

TEST_F(Performance, AnMpeMasterBendsItsMembersToo) {
  setParameter(0, 6, 5);
  press(1, 60);
  press(2, 60);
  press(9, 84);
  bend(2, 0.25);
  bend(0, -0.5);
  const std::vector<float> sound = hear();
  for (const int key : {59, 71, 84}) {
    EXPECT_NEAR(levelOfKey(sound, key), 0.1, 1e-3) << key;
  }
}

TEST_F(Performance, TheWheelGivesAVibratoOfFiftyCents) {
  press(0, 69);
  control(0, 1, 127);
  const std::vector<float> sound = hear(2);
  // The first sidebands of a modulated sine, by Bessel's function.
  const double index = 440 * (std::numbers::ln2 * 50 / 1200) / 5.5;
  EXPECT_NEAR(levelAt(sound, kStageRate, 445.5), 0.1 * std::cyl_bessel_j(1, index), 1e-3);
}

TEST_F(Performance, ExpressionAndPressureChangeTheDynamicOfAHeldKey) {
  const auto soundAt = [this](double velocity) {
    return excerpt(soundOfKey(layered, pitchOfKey(48), velocity, 2).on(Side::Left), 12000, 19200).samples;
  };
  const auto expectLike = [&](double velocity) {
    const std::vector<float> sound = hear();
    for (const int key : {48, 72, 84}) {
      EXPECT_NEAR(levelOfKey(sound, key) / levelOfKey(soundAt(velocity), key), 1, 0.01)
          << velocity << " " << key;
    }
  };
  performer.setInstrument(&layered);
  press(3, 48, 40);
  expectLike(40);
  performer.obey(onChannel(3, 0xD0, 127));
  expectLike(127);
  control(3, 11, 64);
  expectLike(64);
  control(3, 121, 0);
  performer.obey(onChannel(3, 0xA0, 48, 127));
  expectLike(127);
}

TEST_F(Performance, TheReleaseTakesItsTime) {
  performer.setControls({.release = 1.3});
  press(0, 69);
  hear();
  press(0, 69, 0);
  EXPECT_NEAR(peakOf(std::span<const float>(hear(1)).subspan(19200, 110)), 0.1 / 8, 3e-4);
  hear(0.01);
  EXPECT_FALSE(performer.sounding());
}

TEST_F(Performance, TheControlsDoWhatTheySay) {
  Note note = sineNote(100, 0.1, 1);
  note.cycle.harmonics.resize(60);
  note.cycle.harmonics.back().level = 1;
  note.noise.bands = {{700, 900, Curve::constant(0.1)}};
  const PlayableInstrument instrument(note, kStageRate);
  performer.setInstrument(&instrument);
  press(0, 45);
  const Signal plain{hear(2), kStageRate};
  performer.setControls({.gain = -6, .noise = -20, .tuning = 100});
  const Signal changed{hear(2), kStageRate};
  EXPECT_NEAR(levelOfKey(changed.samples, 46), 0.1 * gainOfDecibels(-6), 1e-4);
  EXPECT_NEAR(10 * std::log10(powerBetween(changed, 650, 950) / powerBetween(plain, 650, 950)), -26, 0.5);
  performer.setControls({.brightness = 12});
  const std::vector<float> bright = hear();
  EXPECT_NEAR(decibelsOfGain(levelAt(bright, kStageRate, 6600) / levelAt(plain.samples, kStageRate, 6600)),
              12, 0.3);

  performer.reset();
  performer.setInstrument(&sine);
  performer.setControls({.attack = 1});
  press(0, 69);
  EXPECT_NEAR(peakOf(hear(0.25)), 0.05, 1e-3);
}

TEST_F(Performance, TakesComeInTurnOnEachKey) {
  const PlayableInstrument takes({{placedAt(sineNote(440, 0.1, 1), 69), placedAt(sineNote(440, 0.2, 1), 69)}},
                                 kStageRate);
  performer.setInstrument(&takes);
  for (const auto& [key, level] :
       {std::pair(69, 0.1), std::pair(69, 0.2), std::pair(71, 0.1), std::pair(69, 0.1)}) {
    press(0, key);
    EXPECT_NEAR(levelOfKey(hear(), key), level, 1e-3);
    press(0, key, 0);
  }
}

TEST_F(Performance, UnderABudgetTheFaintestPartsGoAndEveryKeyStays) {
  performer.setInstrument(&layered);
  press(0, 48);
  press(0, 54, 3);
  const std::vector<float> whole = hear();
  ASSERT_GT(parts, 80);
  const std::vector<float> thinned = hear(0.4, 25);
  EXPECT_LE(parts, 25);
  EXPECT_NEAR(rmsOf(thinned) / rmsOf(whole), 1, 0.02);
  EXPECT_LT(levelOfKey(thinned, 48 + 72), 0.01 * levelOfKey(whole, 48 + 72));
  EXPECT_NEAR(levelOfKey(thinned, 54) / levelOfKey(whole, 54), 1, 0.1);
  EXPECT_GT(rmsOf(hear(0.4, 0)), 0.3 * rmsOf(whole));
}

TEST_F(Performance, AnEventTakesEffectAtItsFrameWhateverTheBlocks) {
  Instrument instrument = twoKeysOfTwoLayers();
  for (Index i = 0; i < 4; ++i) {
    const Note note = withAllKindsOfPart(*instrument.notes[i].note);
    instrument = withNoteReplaced(instrument, i, stereoOf(note, withCyclesScaled(note, 0.5)));
  }
  const PlayableInstrument playable(instrument, kStageRate);
  const std::vector<std::pair<Frames, MidiMessage>> events{
      {1001, onChannel(0, 0x90, 53, 70)}, {5003, onChannel(1, 0x90, 62, 30)},
      {9000, onChannel(0, 0xE0, 0, 90)},  {14007, onChannel(1, 0xD0, 100)},
      {20000, onChannel(0, 0xB0, 1, 90)}, {60000, onChannel(0, 0x80, 53)}};
  Song song{.duration = 2};
  for (const auto& [frame, message] : events) {
    song.events.push_back({static_cast<double>(frame) / kStageRate, message});
  }
  const Signal whole = soundOfSong(playable, song).on(Side::Right);
  // The first sample of its fade is zero.
  EXPECT_EQ(
      std::ranges::find_if(whole.samples, [](float sample) { return sample != 0; }) - whole.samples.begin(),
      1002);

  performer.setInstrument(&playable);
  std::mt19937 random(3);
  std::vector<float> left(2UL * kStageRate);
  std::vector<float> right(left.size());
  auto next = events.begin();
  for (Frames done = 0, count = 0; done < std::ssize(left); done += count) {
    if (next != events.end() && next->first == done) {
      performer.obey((next++)->second);
    }
    count =
        std::min<Frames>(1 + random() % 700, (next == events.end() ? std::ssize(left) : next->first) - done);
    performer.addTo(std::span(left).subspan(done, count), std::span(right).subspan(done, count));
  }
  EXPECT_LT(largestDifference(right, std::span(whole.samples).first(right.size())), 1e-4 * peakOf(right));
}

TEST(LivePerformer, MidiKeepsTheSpacingThatItArrivedWith) {
  LivePerformer performer;
  performer.setInstrument(std::make_shared<PlayableInstrument>(sineNote(440, 0.1, 1), kStageRate));
  const auto now = LivePerformer::Clock::now();
  performer.receive(MidiMessage::key(69, 127), now - std::chrono::milliseconds(2));
  std::vector<float> block(256);
  performer.addTo(block, {}, now);
  EXPECT_EQ(std::ranges::find_if(block, [](float sample) { return sample != 0; }) - block.begin(),
            256 - 96 + 1);
}

TEST(PartBudget, ItSettlesAtWhatTheMachineManagesAndRecovers) {
  constexpr Seconds kBlockLength = 256.0 / kStageRate;
  PartBudget budget;
  const auto loadAfter = [&](int blocks, double partsInFullLoad) {
    for (int i = 0; i < blocks; ++i) {
      budget.learn(budget.parts(), kBlockLength * budget.parts() / partsInFullLoad, kBlockLength);
    }
    return budget.parts() / partsInFullLoad;
  };
  EXPECT_NEAR(loadAfter(400, 20000), 0.35, 0.01);
  EXPECT_LT(loadAfter(12, 2000), 0.6);
  EXPECT_NEAR(loadAfter(400, 20000), 0.35, 0.01);
}

TEST(PartBudget, ItsFloorGivesWayOnlyToALastingOverload) {
  constexpr Seconds kBlockLength = 256.0 / kStageRate;
  PartBudget budget({.fewest = 2000, .firstGuess = 3000});
  const auto partsAfter = [&](int blocks, double partsInFullLoad, Seconds length) {
    for (int i = 0; i < blocks; ++i) {
      budget.learn(budget.parts(), length * budget.parts() / partsInFullLoad, length);
    }
    return budget.parts();
  };
  EXPECT_EQ(partsAfter(40, 4400, kBlockLength), 2000);
  EXPECT_EQ(partsAfter(400, 100, kBlockLength / 64), 2000);
  EXPECT_GE(partsAfter(1, 100, kBlockLength), 1800);
  EXPECT_LT(partsAfter(20, 1000, kBlockLength), 700);
  EXPECT_GT(partsAfter(400, 1000, kBlockLength), 350);
  EXPECT_GT(partsAfter(400, 10000, kBlockLength), 3000);
}

}  // namespace

}  // namespace wavematch::test
