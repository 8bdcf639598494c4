#include "core/model/stereo.h"
#include "core/play/block_cursor.h"
#include "core/play/offline.h"
#include "tests/core/performance.h"

namespace wavematch::test {
namespace {

Note ringingSine() {
  Note note = sineNote(440, 1, 6);
  note.amplitude = Curve({{0, 0}, {0.005, 0.1}, {6, 0.001}}, CurveShape::Exponential);
  return note;
}

TEST_F(Performance, TheBreathIsTheDynamicAndDoesNotWakeANoteThatWasLetGo) {
  performer.setControls({.release = 5});
  control(0, 2, 0);
  press(0, 69, 10);
  EXPECT_EQ(peakOf(hear()), 0);
  control(0, 2, 127);
  EXPECT_NEAR(levelOfKey(hear(), 69), 0.1, 1e-4);
  control(0, 2, 0);
  press(0, 69, 0);
  control(0, 2, 127);
  EXPECT_LT(peakOf(hear()), 1e-6);
}

TEST_F(Performance, ANoteThatDiesAwayIgnoresTheBreath) {
  const PlayableInstrument strings({{placedAt(ringingSine(), 69)}}, kStageRate);
  Song song{{{0, MidiMessage::key(69, 40)}}, 0.2};
  const Sound plain = soundOfSong(strings, song);
  song.events.push_back({0.1, MidiMessage::control(0, Controller::Breath, 127)});
  EXPECT_LT(
      largestDifference(soundOfSong(strings, song).on(Side::Left).samples, plain.on(Side::Left).samples),
      1e-6);
}

TEST_F(Performance, ABreathThatAFileOnlyClearsIsIgnored) {
  const Song song{{{0, MidiMessage::control(0, Controller::Breath, 0)}, {0, MidiMessage::key(69, 127)}}, 0.1};
  EXPECT_NEAR(peakOfSound(soundOfSong(sine, song)), 0.1, 1e-3);
}

TEST_F(Performance, UnderMpeEachFingerHasItsOwnBrightnessAndKeepsItUnderThePedal) {
  Note note = sineNote(100, 0.1, 1);
  note.cycle.harmonics.resize(64);
  note.cycle.harmonics.back().level = 1;
  const PlayableInstrument instrument(note, kStageRate);
  performer.setInstrument(&instrument);
  performer.setControls({.mpe = true});
  control(0, 64, 127);
  control(1, 74, 127);
  press(1, 45);
  press(2, 47);
  press(1, 45, 0);
  control(1, 74, 0);
  bend(1, 0.25);
  bend(0, -0.5);
  const std::vector<float> sound = hear();
  EXPECT_NEAR(decibelsOfGain(levelOfKey(sound, 44 + 72) / levelOfKey(sound, 46 + 72)), 12, 0.4);
  EXPECT_NEAR(levelOfKey(sound, 46 + 72), 0.1, 1e-3);
}

TEST_F(Performance, PanKeepsThePower) {
  for (const auto& [value, left, right] :
       {std::tuple(0, 2.0, 0.0), std::tuple(64, 1.0, 1.0), std::tuple(127, 0.0, 2.0)}) {
    const Sound sound = soundOfSong(
        sine, {{{0, MidiMessage::control(0, Controller::Pan, value)}, {0, MidiMessage::key(69, 127)}}, 0.1});
    EXPECT_EQ(sound.isStereo(), value != 64);
    EXPECT_NEAR(square(peakOf(sound.channels.front().samples) / 0.1), left, 0.01);
    EXPECT_NEAR(square(peakOf(sound.channels.back().samples) / 0.1), right, 0.01);
  }
}

TEST_F(Performance, TheSostenutoHoldsOnlyTheKeysThatWereDown) {
  press(0, 60);
  control(0, 66, 127);
  press(0, 64);
  control(0, 66, 100);
  press(0, 60, 0);
  press(0, 64, 0);
  EXPECT_EQ(performer.heldKeys(), KeySet().set(60));
  control(0, 66, 0);
  EXPECT_TRUE(performer.heldKeys().none());
}

TEST_F(Performance, TheTuningOutlastsAResetOfTheControllersButNotOfTheSystem) {
  setParameter(0, 2, 66);
  setParameter(0, 1, 96);
  control(0, 38, 64);
  bend(0, -1);
  press(0, 69);
  control(0, 121, 0);
  EXPECT_NEAR(levelOfKey(hear(2), 71.5 + 64.0 / 8192), 0.1, 1e-3);
  control(0, 7, 10);
  performer.obey(MidiMessage::systemReset());
  EXPECT_NEAR(levelOfKey(hear(), 69), 0.1, 1e-3);
}

TEST_F(Performance, ASoftRestrikeAddsToTheRingingNoteInAnyPhase) {
  const PlayableInstrument strings({{placedAt(ringingSine(), 69)}}, kStageRate);
  const PlayableInstrument project(ringingSine(), kStageRate);
  constexpr Seconds kHalfCycle = 1 / 880.0;
  for (const auto& [played, after] : {std::pair(&strings, 0.25),
                                      {&strings, 0.25 + kHalfCycle},
                                      {&project, 0.25},
                                      {&project, 0.25 + kHalfCycle}}) {
    performer.setInstrument(played);
    performer.reset();
    control(0, 64, 127);
    press(0, 69);
    press(0, 69, 0);
    next(after);
    press(0, 69, 80);
    const Curve level = ringingSine().amplitude;
    EXPECT_NEAR(levelOfKey(hear(0.1), 69),
                level.valueAt(after + 0.3) + gainOfVelocity(80) * level.valueAt(0.3), 1e-3);
  }
}

TEST_F(Performance, ARunStealsItsOwnNotesAndAFileStealsNone) {
  const PlayableInstrument strings({{placedAt(ringingSine(), 69)}}, kStageRate);
  performer.setInstrument(&strings);
  Song song{{{0, MidiMessage::pedal(true)}, {0, MidiMessage::key(36, 127)}, {0, MidiMessage::key(36, 0)}}, 1};
  for (int key = 60; key < 110; ++key) {
    song.events.push_back({key * 0.002, MidiMessage::key(key, 30)});
  }
  for (const MidiEvent& event : song.events) {
    performer.obey(event.message);
    next(0.004);
  }
  EXPECT_TRUE(performer.heldKeys()[36]);
  EXPECT_EQ(performer.heldKeys().count(), Performer::kVoices);
  const Signal whole = excerpt(soundOfSong(strings, song).on(Side::Left), 12000, 36000);
  for (int key = 60; key < 110; ++key) {
    EXPECT_GT(levelOfKey(whole.samples, key), 0.003) << key;
  }
}

TEST_F(Performance, OverlappingNotesOfOnePitchEachNeedTheirLiftUnlessAFileLacksIt) {
  const auto lengthOf = [this](const std::vector<std::pair<Seconds, int>>& velocities) {
    Song song{.duration = 1};
    for (const auto& [time, velocity] : velocities) {
      song.events.push_back({time, MidiMessage::key(69, velocity)});
    }
    const std::vector<Decibels> levels =
        levelsOver(soundOfSong(sine, song, {.release = 0.005}).on(Side::Left).samples, 0.01);
    return std::ranges::count_if(levels, [](Decibels level) { return level > -30; }) * 0.0025;
  };
  EXPECT_NEAR(lengthOf({{0, 127}, {0.2, 127}, {0.3, 0}, {0.6, 0}}), 0.6, 0.01);
  EXPECT_NEAR(lengthOf({{0, 127}, {0.2, 127}, {0.3, 0}}), 0.3, 0.01);
}

TEST_F(Performance, AChoiceOfChannelsNeverLeavesAKeyDown) {
  press(0, 60);
  performer.setControls({.channels = ChannelSet().set(1)});
  press(0, 62);
  press(1, 64);
  press(0, 60, 0);
  EXPECT_EQ(performer.heldKeys(), KeySet().set(64));
}

TEST_F(Performance, AZoneThatEndsLeavesNoKeyUnderItsPedalAndNoRange) {
  performer.setControls({.mpe = true});
  setParameter(1, 0, 24);
  control(0, 64, 127);
  press(1, 60);
  press(1, 60, 0);
  performer.setControls({});
  EXPECT_TRUE(performer.heldKeys().none());
  EXPECT_EQ(performer.setup(), MidiSetup());
  setParameter(0, 6, 4);
  press(4, 60);
  press(4, 60, 0);
  EXPECT_TRUE(performer.heldKeys().any());
  setParameter(0, 6, 2);
  EXPECT_TRUE(performer.heldKeys().none());
}

TEST_F(Performance, TheSetupComesBackAfterAReset) {
  setParameter(0, 6, 4);
  setParameter(2, 0, 24);
  const MidiSetup setup = performer.setup();
  performer.reset();
  EXPECT_EQ(performer.setup(), MidiSetup());
  performer.setSetup(setup);
  press(3, 60);
  bend(3, 0.5);
  EXPECT_NEAR(levelOfKey(hear(), 72), 0.1, 1e-3);
}

TEST_F(Performance, RepeatsDifferByTheVarietyAndKeepTheirSpectrum) {
  Note note = formantNote(60);
  note.noise.bands = {{12000, 14000, Curve::constant(0.001), {0, 0}}};
  const PlayableInstrument project(stereoOf(note, note), kStageRate);
  Song song{.duration = 1};
  for (const Seconds time : {0.0, 0.5}) {
    song.events.insert(song.events.end(),
                       {{time, MidiMessage::key(60, 127)}, {time + 0.4, MidiMessage::key(60, 0)}});
  }
  const auto differenceAt = [&](double variety) {
    const Sound sound = soundOfSong(project, song, {.release = 0.01, .variety = variety});
    EXPECT_EQ(sound.on(Side::Left).samples, sound.on(Side::Right).samples);
    EXPECT_EQ(sound.on(Side::Left).samples,
              soundOfSong(project, song, {.release = 0.01, .variety = variety}).on(Side::Left).samples);
    const Signal first = excerpt(sound.on(Side::Left), 2400, 14400);
    const Signal second = excerpt(sound.on(Side::Left), 26400, 14400);
    EXPECT_NEAR(levelOfKey(second.samples, 79) / levelOfKey(first.samples, 79), 1, 0.01);
    const Signal difference = mixed(first, shaped(second, [](Seconds) { return -1; }));
    // Two noises that have nothing in common differ by the power of both.
    EXPECT_NEAR(powerBetween(difference, 12000, 14000) / square(0.001), variety > 0 ? 2 : 0, 0.4);
    return rmsOf(difference.samples) / rmsOf(first.samples);
  };
  EXPECT_LT(differenceAt(0), 1e-4);
  EXPECT_NEAR(differenceAt(0.5) / differenceAt(0.25), 2, 0.1);
  EXPECT_LT(differenceAt(0.25), 0.39);
}

/// Keys and every controller that means something, on a few channels.
MidiMessage randomMessage(std::mt19937& random) {
  constexpr std::array kControllers{1, 2, 5, 10, 11, 16, 64, 65, 66, 68, 74, 121, 123, 126, 127};
  const auto channel = static_cast<int>(random() % 3);
  const auto value = static_cast<int>(random() % 128);
  const auto key = static_cast<int>(40 + 5 * (random() % 8));
  const std::array kinds{onChannel(channel, 0x90, key, value), onChannel(channel, 0x80, key),
                         onChannel(channel, 0x90, key, value),
                         onChannel(channel, 0xB0, kControllers.at(random() % kControllers.size()), value),
                         onChannel(channel, 0xE0, 0, 60 + value % 8)};
  return kinds.at(random() % kinds.size());
}

TEST_F(Performance, AnyPlayingIsTheSameInAnyBlocksAndSilenceEndsIt) {
  Instrument instrument = withNoteReplaced(twoKeysOfTwoLayers(), 1, withAllKindsOfPart(formantNote(48)));
  instrument.style = {.release = 0.05, .ending = Ending::Recorded, .variety = 0.5};
  Instrument other{{placedAt(stereoOf(ringingSine(), ringingSine()), 69)}, 440, instrument.style};
  other.releaseSamples = {placedAt(formantNote(60), 60)};
  const PlayableInstrument both = PlayableInstrument(instrument, kStageRate)
                                      .toward(std::make_shared<PlayableInstrument>(other, kStageRate));
  performer.setInstrument(&both);
  constexpr Frames kBetweenEvents = 401;
  const auto play = [&](unsigned seed, Frames block) {
    std::mt19937 random(seed);
    performer.reset();
    performer.setControls({.legato = seed % 2 == 0, .mpe = seed == 3});
    std::vector<float> left(kStageRate);
    std::vector<float> right(left.size());
    for (Frames first = 0, event = 0; first < kStageRate; first += block) {
      BlockCursor cursor(performer, std::span(left).subspan(first, block),
                         std::span(right).subspan(first, block), Performer::kAllParts);
      for (; event < first + block; event += kBetweenEvents) {
        cursor.advanceTo(event - first);
        performer.obey(randomMessage(random));
      }
      cursor.finish();
    }
    performer.silence();
    next(0.011);
    EXPECT_FALSE(performer.sounding()) << seed;
    return right;
  };
  for (unsigned seed = 1; seed <= 4; ++seed) {
    const std::vector<float> whole = play(seed, 4800);
    EXPECT_GT(peakOf(whole), 0.05);
    EXPECT_LT(peakOf(whole), 4);
    EXPECT_LT(largestDifference(play(seed, 100), whole), 1e-3) << seed;
  }
}

}  // namespace
}  // namespace wavematch::test
