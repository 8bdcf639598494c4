#include "core/play/offline.h"
#include "tests/core/performance.h"

namespace wavematch::test {
namespace {

/// Held until 1 s. Then it sags by 3 dB in a second, and its hall falls by 40 dB in another.
Note noteInHall() {
  Note note = formantNote(60);
  note.frames = 3L * note.sampleRate;
  note.amplitude = Curve({{0, 0}, {0.2, 1}, {1, 1}, {2, 0.7}, {3, 0.007}}, CurveShape::Exponential);
  note.sustain.held = true;
  return note;
}

TEST_F(Performance, ARecordedEndingBeginsAtOnceFromTheLevelThatTheKeyHad) {
  const PlayableInstrument instrument({{placedAt(noteInHall(), 60)}, 440, {.ending = Ending::Recorded}},
                                      kStageRate);
  performer.setInstrument(&instrument);
  for (const Seconds held : {0.16, 0.7, 4.3}) {
    press(0, 64);
    next(held - 0.01);
    const Decibels before = decibelsOfGain(rmsOf(next(0.0121)));
    press(0, 64, 0);
    const std::vector<Decibels> levels = levelsOver(next(0.7), 0.0243);
    for (std::size_t i = 2; i < levels.size(); ++i) {
      EXPECT_NEAR(levels[i], before - 40 * 0.0243 * (0.5 + i / 4.0), held < 0.2 ? 4 : 1) << held << " " << i;
    }
    next(0.4);
    EXPECT_FALSE(performer.sounding());
  }
}

TEST_F(Performance, ANoteThatWasCutOffFadesAndSoDoesOneWhoseReleaseIsSet) {
  const auto tailOf = [](const Note& note, const PlayControls& controls) {
    const PlayableInstrument instrument({{placedAt(note, 60)}, 440, {.ending = Ending::Recorded}},
                                        kStageRate);
    const Song song{{{0, MidiMessage::key(60, 100)}, {0.5, MidiMessage::key(60, 0)}}, 0.5};
    return static_cast<double>(soundOfSong(instrument, song, controls).frames()) / kStageRate - 0.5;
  };
  EXPECT_NEAR(tailOf(formantNote(60), {}), 0.25, 0.01);
  EXPECT_NEAR(tailOf(noteInHall(), {}), 1, 0.03);
  EXPECT_NEAR(tailOf(noteInHall(), {.release = 0.1}), 0.1, 0.01);
}

TEST_F(Performance, AReleaseSampleFollowsItsKeyAndItsVelocityAndIsNeverHeld) {
  Instrument instrument{
      {placedAt(sineNote(440, 0.1, 1), 69)}, 440, {.release = 0.01, .ending = Ending::Recorded}};
  instrument.releaseSamples = {placedAt(sineNote(2000, 0.04, 2), 69)};
  const PlayableInstrument playable(instrument, kStageRate);
  performer.setInstrument(&playable);
  press(0, 57, 64);
  EXPECT_LT(levelAt(hear(), kStageRate, 1000), 1e-5);
  press(0, 57, 0);
  EXPECT_NEAR(levelAt(hear(), kStageRate, 1000), 0.04 * gainOfVelocity(64), 1e-4);
  next(1.4);
  EXPECT_FALSE(performer.sounding());
  press(0, 57);
  hear();
  performer.silence();
  EXPECT_LT(levelAt(next(0.01), kStageRate, 1000), 2e-4);
}

TEST_F(Performance, AKeysNoiseIsAsLoudAfterItsNoteHasDiedAndAStringsRingIsNot) {
  Note pluck = sineNote(440, 1, 1);
  pluck.amplitude = Curve({{0, 0}, {0.005, 0.1}, {1, 0.001}}, CurveShape::Exponential);
  const auto sampleAfter = [&](Seconds held, bool pitched) {
    Note sample = sineNote(2000, 0.04, 2);
    sample.pitched = pitched;
    const PlayableInstrument playable(
        {{placedAt(pluck, 69)}, 440, {.ending = Ending::Recorded}, {placedAt(sample, 69)}}, kStageRate);
    const Song song{{{0, MidiMessage::key(69, 127)}, {held, MidiMessage::key(69, 0)}}, held + 1};
    const Signal sound =
        excerpt(soundOfSong(playable, song).on(Side::Left), nearestWhole((held + 0.3) * kStageRate), 9600);
    return levelAt(sound.samples, kStageRate, 2000) / 0.04;
  };
  EXPECT_NEAR(sampleAfter(0.5, false), 1, 0.01);
  EXPECT_NEAR(sampleAfter(1.5, false), 1, 0.01);
  EXPECT_NEAR(decibelsOfGain(sampleAfter(0.5, true)), -20, 1.5);
  EXPECT_EQ(sampleAfter(1.5, true), 0);
}

TEST(KeyEnding, ABriefNoteInALongHallIsHeld) {
  Note note = formantNote(60);
  note.frames = 3L * note.sampleRate;
  note.amplitude = Curve({{0, 0}, {0.02, 1}, {1.2, 1}, {3, 0.003}}, CurveShape::Exponential);
  const std::optional<RecordedEnding> ending = recordedEndingOf(PlayableNote(note, kStageRate));
  ASSERT_TRUE(ending);
  EXPECT_NEAR(ending.value_or(RecordedEnding()).start, 1.2, 0.02);
}

}  // namespace
}  // namespace wavematch::test
