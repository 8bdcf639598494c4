#include <QStatusBar>

#include "tests/support/linux/sound_server.h"
#include "tests/support/placed_notes.h"
#include "tests/ui/mapping.h"

// The controls of Adjust in the Instrument window.
namespace wavematch::test {
namespace {

TEST_F(Mapping, AControlMovedTwiceStartsFromTheSameNotes) {
  show(twoKeysOfTwoLayers());
  const Instrument start = instrument();
  EXPECT_EQ(words("What is adjusted"), "All 4 notes");
  adjust("Brightness", "-6");
  adjust("Length", "0.5");
  adjust("Transposition", "3");
  adjust("Brightness", "2");
  EXPECT_EQ(steps(), 4);
  Progress progress;
  const Instrument once =
      adjusted(start, {0, 1, 2, 3}, {.each = {.brightness = 2}, .length = 0.5, .semitones = 3}, progress);
  for (Index i = 0; i < 4; ++i) {
    EXPECT_EQ(*instrument().notes[i].note, *once.notes[i].note);
    EXPECT_EQ(instrument().notes[i].keyOffset, -3);
  }
  pressKey("Ctrl+Z");
  EXPECT_EQ(valueOf("Brightness"), -6);
  click(map(), cell(2));
  click(part("Reset"));
  calm();
  EXPECT_EQ(instrument().notes[2], start.notes[2]);
  EXPECT_NE(instrument().notes[3], start.notes[3]);

  // Notes that were adjusted differently start from what they now are.
  const Instrument mixed = instrument();
  pressKey("Ctrl+A");
  EXPECT_EQ(valueOf("Brightness"), 0);
  adjust("Brightness", "1");
  EXPECT_EQ(*instrument().notes[3].note, adjusted(*mixed.notes[3].note, {.brightness = 1}));
  adjust("Brightness", "0");
  EXPECT_EQ(instrument(), mixed);
}

TEST_F(Mapping, ADraggedSliderIsHeardAtTheNextKeyAndIsOneStep) {
  const PulseServer server;
  show({{placedAt(sineNote(220, 0.4, 1), 57), placedAt(sineNote(440, 0.4, 1), 69)}});
  QWidget& slider = part("Transposition");
  const QPointF end(slider.width() - 1, slider.height() / 2.0);
  press(slider, slider.rect().center());
  moveTo(slider, end - QPointF(20, 0));
  moveTo(slider, end);
  ASSERT_TRUE(eventually([&] { return !pane().adjusting().busy(); }));
  pane().trial().hear(57, 127);
  EXPECT_TRUE(eventually([&] {
    return levelAt(server.captured(std::max<Frames>(0, server.capturedFrames() - 4000)), 44100, 880) > 0.3;
  }));
  EXPECT_EQ(steps(), 0);
  release(slider, end);
  calm();
  EXPECT_EQ(steps(), 1);
  EXPECT_NEAR(instrument().notes[0].note->cycle.frequency, 880, 1e-6);
}

TEST_F(Mapping, AnAdjustmentIsCancelledOrOvertakenWhileItRuns) {
  show(twoKeysOfTwoLayers());
  const Instrument start = instrument();
  // Without the event loop, the work cannot be handed in.
  pane().adjusting().change("Adjust Brightness", {.brightness = -6}, false);
  EXPECT_EQ(valueOf("Brightness"), -6);
  pane().tasks().cancel();
  calm();
  EXPECT_EQ(instrument(), start);
  EXPECT_EQ(valueOf("Brightness"), 0);

  pane().adjusting().change("Adjust Brightness", {.brightness = -6}, false);
  pane().adjusting().change("Adjust Brightness", {.brightness = -3}, false);
  pane().document().select(1);
  EXPECT_EQ(valueOf("Brightness"), -3);
  pane().adjusting().change("Adjust Decay", {.decay = 2, .brightness = -3}, false);
  calm();
  EXPECT_EQ(steps(), 2);
  EXPECT_EQ(*instrument().notes[0].note, adjusted(*start.notes[0].note, {.brightness = -3}));
  EXPECT_EQ(*instrument().notes[1].note, adjusted(*start.notes[1].note, {.decay = 2, .brightness = -3}));
}

TEST_F(Mapping, SavingExportingAndClosingWaitForAnAdjustment) {
  show(twoKeysOfTwoLayers());
  const auto begin = [this](double length) {
    pane().adjusting().changeAll("Adjust Length", {.length = length}, false);
  };
  // A key press might let the work be handed in first.
  begin(2);
  pane().files().save();
  calm();
  EXPECT_EQ(loadInstrument(file()).notes[0].note->duration(), 2);

  begin(3);
  chooseNextFile(folder() / "set.sfz");
  pane().files().chooseAndExport(false);
  EXPECT_FALSE(pane().adjusting().pending());
  calm();
  saved();

  begin(4);
  answerNext("Save");
  EXPECT_TRUE(pane().close());
  EXPECT_EQ(loadInstrument(file()).notes[0].note->duration(), 4);
}

TEST_F(Mapping, SavingEntersAValueThatIsBeingTyped) {
  show(twoKeysOfTwoLayers());
  QWidget& field = part("Length value");
  field.setFocus();
  pressKey("Ctrl+A");
  pressKey("2");
  EXPECT_EQ(saved().notes[0].note->duration(), 2);
}

TEST_F(Mapping, UndoTakesBackOnlyTheAdjustmentThatIsUnderWay) {
  show(twoKeysOfTwoLayers());
  adjust("Length", "2");
  const Instrument longer = instrument();
  const auto undo = [this] { pane().findChild<QAction*>("undoInInstrument")->trigger(); };
  pane().adjusting().change("Adjust Brightness", {.brightness = -6}, false);
  undo();
  calm();
  EXPECT_EQ(instrument(), longer);
  EXPECT_EQ(valueOf("Brightness"), 0);

  pane().adjusting().change("Adjust Brightness", {.brightness = -6}, false);
  pane().adjusting().change("Adjust Decay", {.decay = 2, .brightness = -6}, false);
  pane().document().select(1);
  pane().adjusting().change("Adjust Decay", {.decay = 3, .brightness = -6}, false);
  undo();
  undo();
  calm();
  EXPECT_EQ(steps(), 2);
  EXPECT_EQ(pane().adjusting().allSettings(),
            (InstrumentAdjustments{.each = {.brightness = -6}, .length = 2}));
}

TEST_F(Mapping, UndoInTheEditorAlsoTakesBackOnlyTheAdjustmentThatIsUnderWay) {
  show(twoKeysOfTwoLayers());
  editNote(0);
  auto* undo = window().findChild<QAction*>("undo");
  pane().adjusting().change("Adjust Decay", {.decay = 2}, false);
  EXPECT_TRUE(undo->isEnabled());
  calm();
  const Instrument ringing = instrument();
  pane().adjusting().change("Adjust Brightness", {.decay = 2, .brightness = -6}, false);
  EXPECT_EQ(undo->text(), "&Undo Adjust Brightness");
  undo->trigger();
  calm();
  EXPECT_EQ(instrument(), ringing);
  EXPECT_EQ(valueOf("Brightness"), 0);
  EXPECT_EQ(undo->text(), "&Undo Adjust Decay");
  undo->trigger();
  EXPECT_EQ(steps(), 0);
  EXPECT_FALSE(undo->isEnabled());
}

TEST_F(Mapping, WhatAControlDoesNotDoIsTold) {
  show(twoKeysOfTwoLayers());
  adjust("Decay", "3");
  EXPECT_TRUE(pane().statusBar()->currentMessage().startsWith("Decay is not heard"));
  click(part("Only a part of each note"), QPointF(8, 8));
  EXPECT_TRUE(pane().statusBar()->currentMessage().contains("the sliders start again"));
}

TEST_F(Mapping, TheAttacksReadingAgreesWithItsBoxAtAnyLength) {
  Note swelling = sineNote(220, 0.4, 3);
  swelling.amplitude = Curve({{0, 0}, {0.1, 0.6}, {1.2, 0.65}, {1.5, 1}, {2.8, 0.9}, {3, 0}});
  show({{placedAt(swelling, 57)}});
  const QString reading = words("Measured attack");
  ASSERT_FALSE(reading.isEmpty());
  for (const char* length : {"0.5", "10"}) {
    adjust("Length", length);
    EXPECT_EQ(words("Measured attack"), reading);
  }
}

TEST_F(Mapping, TheHistoryOfALargeInstrumentStopsGrowing) {
  const Note brief = sineNote(220, 0.4, 0.05);
  Instrument large;
  large.notes.reserve(800);
  for (int i = 0; i < 800; ++i) {
    large.notes.push_back(placedAt(brief, 57));
  }
  show(large);
  const Instrument start = instrument();
  for (const char* factor : {"2", "3", "4", "5", "6"}) {
    adjust("Length", factor);
  }
  EXPECT_EQ(steps(), 3);
  EXPECT_DOUBLE_EQ(instrument().notes.back().note->duration(), 0.3);
  pressKey("Ctrl+Z");
  EXPECT_EQ(valueOf("Length"), 3);
  click(part("Reset"));
  calm();
  EXPECT_EQ(instrument(), start);
}

TEST_F(Mapping, APartOfEachNoteIsAdjustedAndFollowsItsFade) {
  show(twoKeysOfTwoLayers());
  const Instrument start = instrument();
  click(part("Only a part of each note"), QPointF(8, 8));
  typeInto(part("To"), "0.8");
  adjust("Brightness", "4");
  typeInto(part("Fade out"), "0.5");
  calm();
  EXPECT_EQ(*instrument().notes[2].note,
            adjusted(*start.notes[2].note, {.brightness = 4, .range = {0, 0.8}, .fades = {.out = 0.5}}));
}

TEST_F(Mapping, TheNotesMorphTowardAnotherInstrumentAndBack) {
  show(twoKeysOfTwoLayers());
  const Instrument start = instrument();
  const Path other = folder() / "other.wavematch-instrument";
  saveInstrument(other, {{placedAt(formantNote(48, 0), 48), placedAt(formantNote(60, -15), 60)}});
  chooseNextFile(other);
  pressKey("Ctrl+Shift+J");
  calm();
  adjust("Morph Amount", "100");
  EXPECT_NEAR(characterOf(*instrument().notes[3].note).slope.value_or(99),
              characterOf(formantNote(60, -15)).slope.value_or(0), 0.3);
  click(part("Remove the morph"));
  calm();
  EXPECT_EQ(instrument(), start);
}

TEST_F(Mapping, TheNoteInTheEditorFollowsAnAdjustmentWithItsRecording) {
  PlacedNote placed = placedAt(sineNote(220, 0.4, 0.5), 57);
  placed.recording = RecordingLink{folderOfNotes("reed", {57}) / "57.wav"};
  show({{placed, placedAt(sineNote(440, 0.4, 1), 69)}});
  editNote(0);
  calm();
  pressKey("Ctrl+A");
  adjust("Length", "2");
  EXPECT_EQ(note(), *instrument().notes[0].note);
  EXPECT_FALSE(document().state().recording || document().state().link);
  settle();
  doubleClick(waves(), at(0.3, 0.1));
  EXPECT_EQ(instrument().notes[0].recording, std::nullopt);
  EXPECT_EQ(selection().size(), 2);
  pressKey("Ctrl+Z");
  pressKey("Ctrl+Z");
  EXPECT_EQ(note().duration(), 0.5);
  EXPECT_TRUE(document().state().recording && document().state().link);
  EXPECT_FALSE(pane().isWindowModified());
}

}  // namespace
}  // namespace wavematch::test
