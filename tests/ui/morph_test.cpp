#include <gtest/gtest.h>

#include <QCheckBox>
#include <QSlider>
#include <QTest>

#include "core/io/audio/wav_writer.h"
#include "core/synth/rendering.h"
#include "tests/driver/editor.h"
#include "tests/support/adjustable_notes.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"
#include "ui/lanes/amount_lane.h"

namespace wavematch::test {
namespace {

/// The note is `heldNote(0)`. The second sound has a vibrato, and its second harmonic is 18 dB louder.
class MorphingNote : public testing::Test, public Editor {
 protected:
  static Note singer() {
    Note note = heldNote(30);
    note.cycle.harmonics[1].level *= gainOfDecibels(18);
    return note;
  }

  void SetUp() override {
    saveProject(folder() / "singer.wavematch", {singer(), std::nullopt});
    saveProject(folder() / "note.wavematch", {heldNote(0), std::nullopt});
    open(folder() / "note.wavematch");
  }

  void chooseSecond(const Path& name = "singer.wavematch") {
    chooseNextFile(folder() / name);
    choose("morph");
    activate(window());
    settle();
  }

  void set(const QString& name, const QString& value) {
    typeInto(widget(name + " value"), value);
    settle();
  }

  void tick(const QString& name) {
    click(widget(name), QPointF(7, widget(name).height() / 2.0));
    settle();
  }

  void keys(std::initializer_list<const char*> names) {
    for (const char* name : names) {
      pressKey(name);
      settle();
    }
  }

  ui::AmountLane& amounts() { return dynamic_cast<ui::AmountLane&>(widget("Morph amount lane")); }
  const Curve& amount() { return session().morphing().morph().amount; }

  /// How far the second harmonic has risen against the first.
  Decibels riseAt(Seconds time) {
    const Signal part = excerpt(render(note()), {time - 0.025, time + 0.025});
    return decibelsOfGain(2 * levelAt(part.samples, 44100, 440) / levelAt(part.samples, 44100, 220));
  }
};

TEST_F(MorphingNote, ASecondSoundIsHeardHalfwayAndZeroIsTheVeryNote) {
  const Note own = note();
  chooseSecond();
  EXPECT_EQ(textOf("Second sound"), "singer.wavematch");
  EXPECT_NEAR(riseAt(1.5), 9, 0.5);
  EXPECT_EQ(undoSteps(), 1);
  set("Morph Amount", "100");
  EXPECT_NEAR(riseAt(1.5), 18, 0.7);
  set("Morph Amount", "0");
  EXPECT_EQ(note(), own);
  EXPECT_FALSE(widget("Reset").isEnabled());
  choose("undo");
  EXPECT_EQ(textOf("Morph Amount value"), "100 %");
  click(widget("Remove the morph"));
  settle();
  EXPECT_EQ(note(), own);
  EXPECT_THROW(widget("Second sound"), std::exception);
}

TEST_F(MorphingNote, ADragOfTheAmountIsHeardAsItGoesAndIsOneStep) {
  const PulseServer server;
  chooseSecond();
  tick("Morph the vibrato");
  keys({"L", "Space"});
  QWidget& slider = widget("Morph Amount");
  const int steps = undoSteps();
  press(slider, {slider.width() / 2.0, slider.height() / 2.0});
  moveTo(slider, {slider.width() * 0.7, slider.height() / 2.0});
  moveTo(slider, {slider.width() - 1.0, slider.height() / 2.0});
  EXPECT_TRUE(eventually([&] {
    const auto heard = server.captured(std::max<Frames>(0, server.capturedFrames() - 4410));
    return levelAt(heard, 44100, 220) > 0.1 && levelAt(heard, 44100, 440) > 3.5 * levelAt(heard, 44100, 220);
  }));
  release(slider, {slider.width() - 1.0, slider.height() / 2.0});
  settle();
  EXPECT_EQ(undoSteps(), steps + 1);
}

TEST_F(MorphingNote, TheVibratoAloneCanBeTaken) {
  chooseSecond();
  set("Morph Amount", "100");
  tick("Morph the timbre");
  tick("Morph the loudness");
  EXPECT_NEAR(characterOf(note()).vibratoDepth, 30, 3);
  EXPECT_EQ(note().cycle, heldNote(0).cycle);
  choose("undo");
  EXPECT_TRUE(dynamic_cast<QCheckBox&>(widget("Morph the loudness")).isChecked());
}

TEST_F(MorphingNote, ADrawnAmountFollowsTheMouseAndTheLength) {
  chooseSecond();
  tick("Draw the amount");
  drag(amounts(), amounts().placeOf(amount()[0]), amounts().placeOf({0.3, -1}));
  settle();
  drag(amounts(), amounts().placeOf(amount()[1]), amounts().placeOf({0.7, 1}));
  settle();
  EXPECT_EQ(undoSteps(), 4);
  for (const Seconds length : {3, 10}) {
    set("Length", QString::number(length));
    EXPECT_NEAR(riseAt(0.25 * length), 0, 0.2);
    EXPECT_NEAR(riseAt(0.5 * length), 9, 1);
    EXPECT_NEAR(riseAt(0.75 * length), 18, 1);
  }
  doubleClick(amounts(), amounts().placeOf({0.5, 0}));
  settle();
  EXPECT_LT(riseAt(4.5), 1);
  doubleClick(amounts(), amounts().placeOf(amount()[1]));
  settle();
  EXPECT_EQ(amount().size(), 2);
  tick("Draw the amount");
  EXPECT_THROW(amounts(), std::exception);
  EXPECT_NEAR(riseAt(1), riseAt(8), 1);
}

TEST_F(MorphingNote, AStrokeDrawsTheAmountAndEscapeTakesItBack) {
  chooseSecond();
  tick("Draw the amount");
  const Note ramped = note();
  press(amounts(), amounts().placeOf({0.3, 1}));
  moveTo(amounts(), amounts().placeOf({0.4, 1}));
  moveTo(amounts(), amounts().placeOf({0.5, 1}));
  pressKey("Esc");
  release(amounts(), amounts().placeOf({0.5, 1}));
  settle();
  EXPECT_EQ(note(), ramped);
  EXPECT_EQ(undoSteps(), 2);
  stroke(amounts(), QPolygonF({amounts().placeOf({0.6, 0}), amounts().placeOf({0.45, 0.5}),
                               amounts().placeOf({0.3, 1})}));
  settle();
  EXPECT_EQ(undoSteps(), 3);
  EXPECT_NEAR(amount().valueAt(0.3), 1, 0.05);
  EXPECT_NEAR(amount().valueAt(0.45), 0.5, 0.05);
  EXPECT_NEAR(amount().valueAt(0.6), 0, 0.05);
}

TEST_F(MorphingNote, TheKeysEditTheCurveAndNotTheNotesOwnPoints) {
  chooseSecond();
  tick("Draw the amount");
  click(amounts(), amounts().placeOf(amount()[0]));
  keys({"Up", "Up", "Insert", "Right", "Tab", "Down"});
  ASSERT_EQ(amount().size(), 3);
  EXPECT_NEAR(amount()[0].value, 0.1, 1e-9);
  EXPECT_NEAR(amount()[1].time, 0.46, 1e-9);
  EXPECT_NEAR(amount()[2].value, 0.95, 1e-9);
  keys({"Del", "Del"});
  EXPECT_EQ(amount().size(), 2);
}

TEST_F(MorphingNote, OtherControlsActOnTheMorphAndAMarkedRangeHoldsIt) {
  view().setRange({1, 2});
  chooseSecond();
  set("Morph Amount", "100");
  set("Even Harmonics", "-6");
  EXPECT_NEAR(riseAt(1.5), 12, 1);
  EXPECT_NEAR(riseAt(0.5), 0, 0.2);
  EXPECT_NEAR(riseAt(2.3), 0, 0.2);
}

TEST_F(MorphingNote, ARangeThatIsMarkedLaterLeavesItInPlay) {
  chooseSecond();
  tick("Draw the amount");
  view().setRange({1, 2});
  EXPECT_EQ(amount().size(), 2);
  set("Even Harmonics", "-6");
  EXPECT_NEAR(riseAt(2.4), 18, 1);
  click(widget("Remove the morph"));
  settle();
  EXPECT_EQ(note(), adjusted(heldNote(0), {.evenHarmonics = -6, .range = {1, 2}}));
}

TEST_F(MorphingNote, TheLaneMakesRoomForALouderSecondSound) {
  const double top = waves().map().y.high;
  chooseSecond();
  set("Morph Amount", "100");
  EXPECT_GT(waves().map().y.high, std::ranges::max(render(note()).samples));
  set("Morph Amount", "0");
  EXPECT_EQ(waves().map().y.high, top);
}

TEST_F(MorphingNote, AfterAnotherEditItStartsAgainFromZeroWithTheSameSound) {
  chooseSecond();

  Note edited = note();
  edited.amplitude = Curve::constant(0.5);
  document().edit("Edit", edited);
  settle();
  EXPECT_EQ(textOf("Morph Amount value"), "0 %");
  EXPECT_EQ(textOf("Remove the morph"), "Close");
  set("Morph Amount", "50");
  EXPECT_NEAR(riseAt(1.5), 13.5, 1);
}

TEST_F(MorphingNote, ARecordingIsMatchedAndASilentOneIsRefused) {
  writeWav(folder() / "singer.wav", excerpt(render(singer()), {0, 0.7}), SampleFormat::Float);
  writeWav(folder() / "silence.wav", signalOf(0.2, [](Seconds) { return 0.0; }), SampleFormat::Float);
  const Note own = note();
  QString message;
  chooseNextFile(folder() / "silence.wav");
  choose("morph");
  answerNext("OK", &message);
  EXPECT_TRUE(eventually([&] { return message.contains("silence.wav"); }));
  settle();
  EXPECT_EQ(note(), own);
  activate(window());
  chooseSecond("singer.wav");
  EXPECT_NEAR(riseAt(1.5), 9, 1);
  EXPECT_EQ(std::ranges::count(document().inputs(), folder() / "singer.wav"), 1);
}

}  // namespace
}  // namespace wavematch::test
