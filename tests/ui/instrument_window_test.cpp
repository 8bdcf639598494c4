#include <gtest/gtest.h>

#include <QDragEnterEvent>
#include <QMimeData>
#include <QStatusBar>
#include <QTest>

#include "core/io/audio/wav_writer.h"
#include "core/io/project/instrument_copy.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/instrument_packing.h"
#include "core/model/pitch_name.h"
#include "core/model/stereo.h"
#include "tests/driver/editor.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sound_server.h"
#include "tests/support/sounds.h"
#include "tests/support/stereo_sounds.h"
#include "ui/panels/key_map.h"
#include "ui/panels/loop_plot.h"
#include "ui/panels/piano_keys.h"
#include "ui/widgets/paths.h"

namespace wavematch::test {
namespace {

class Mapping : public testing::Test, public Editor {
 protected:
  ui::InstrumentWindow& pane() { return window().instrumentWindow(); }
  const Instrument& instrument() { return pane().document().instrument(); }
  QWidget& part(const QString& name) { return widgetNamed(pane(), name); }
  QString words(const QString& name) { return part(name).property("text").toString(); }
  ui::KeyMap& map() { return dynamic_cast<ui::KeyMap&>(part("Map of keys and velocities")); }
  QPointF cell(Index index) { return map().cellOf(index).center(); }
  Path file() { return folder() / "set.wavematch-instrument"; }

  void calm() {
    QTest::qWait(1);
    ASSERT_TRUE(eventually([&] {
      return !pane().tasks().running() && !pane().files().saving() && pane().survey().isFresh() &&
             !pane().adjusting().busy();
    }));
    activate(pane());
  }
  void show(const Instrument& saved) {
    saveInstrument(file(), saved);
    chooseNextFile(file());
    pressKey("Ctrl+O");
    calm();
  }
  void editNote(Index index) {
    activate(pane());
    doubleClick(map(), cell(index));
    ASSERT_TRUE(eventually(
        [&] { return document().displayName().startsWith(ui::toText(instrument().notes[index].name)); }));
    settle();
  }
  NoteIndices selection() { return pane().document().selection(); }
  int steps() { return pane().document().history().index(); }
  void adjust(const QString& control, const QString& value) {
    typeInto(part(control + " value"), value);
    calm();
  }
  double valueOf(const QString& control) { return part(control + " value").property("value").toDouble(); }
  Instrument saved() {
    pressKey("Ctrl+S");
    calm();
    return loadInstrument(file());
  }
  static void dropOn(QWidget& target, const Path& path) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(ui::toText(path))});
    QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&target, &enter);
    QApplication::sendEvent(&target, &drop);
  }
  Path folderOfNotes(const std::string& name, std::initializer_list<int> keys, double level = 0.2) {
    create_directory(folder() / name);
    for (const int key : keys) {
      writeWav(folder() / name / (std::to_string(key) + ".wav"), steadyTone(0.5, pitchOfKey(key), {level}),
               SampleFormat::Pcm16);
    }
    return folder() / name;
  }
};

TEST_F(Mapping, ADroppedFolderBecomesAnInstrumentAndMoreCanBeAdded) {
  const Path notes = folderOfNotes("oboe ff", {57, 60});
  writeWav(notes / "breath.wav", whiteNoise(0.3, 0.1), SampleFormat::Pcm16);
  dropOn(window(), notes);
  calm();
  EXPECT_EQ(words("Summary"), "2 notes on 2 keys.");
  EXPECT_TRUE(words("Notice").endsWith("breath.wav: it has no clear pitch"));
  EXPECT_TRUE(pane().isWindowModified() && pane().windowTitle().startsWith("oboe ff"));
  answerNext("Add");
  dropOn(pane(), folderOfNotes("pp", {57}));
  calm();
  EXPECT_EQ(placementsOf(instrument()),
            (std::vector<Placement>{{57, {65, 127}}, {60, {65, 127}}, {57, {1, 64}}}));
  pressKey("Ctrl+Z");
  chooseNextFile(file());
  EXPECT_EQ(saved().notes.size(), 2);
  EXPECT_FALSE(pane().isWindowModified());
}

TEST_F(Mapping, ACancelledBuildLeavesTheInstrumentAsItWas) {
  show(twoKeysOfTwoLayers());
  pane().files().add({folderOfNotes("many", {50, 51, 52, 53, 54, 55})});
  ASSERT_TRUE(pane().tasks().running());
  pressKey("Esc");
  calm();
  EXPECT_EQ(instrument().notes.size(), 4);
}

TEST_F(Mapping, NotesAreDraggedTypedRemovedAndUndone) {
  show(twoKeysOfTwoLayers());
  drag(map(), cell(1), map().map().pointOf(52, 20));
  EXPECT_EQ(instrument().notes[1].placement, (Placement{52, {1, 63}}));
  calm();
  EXPECT_EQ(words("Note's remark"), "It plays 400 cents below its key.");
  drag(map(), QPointF(cell(0).x(), map().cellOf(0).top() + 2), map().map().pointOf(48, 100));
  EXPECT_EQ(instrument().notes[0].placement, (Placement{48, {1, 100}}));
  typeInto(part("Lowest velocity"), "30");
  EXPECT_EQ(instrument().notes[0].placement.velocities.low, 30);
  click(map(), cell(2));
  pressKey("Up");
  pressKey("Shift+Right");
  EXPECT_EQ(instrument().notes[3].placement.key, 61);
  pressKey("Del");
  EXPECT_EQ(instrument().notes.size(), 3);
  for (int step = 0; step < 5; ++step) {
    pressKey("Ctrl+Z");
  }
  EXPECT_EQ(placementsOf(instrument()), placementsOf(twoKeysOfTwoLayers()));
  EXPECT_FALSE(pane().isWindowModified());
}

TEST_F(Mapping, TheLoopIsDraggedAndOverruled) {
  show(twoKeysOfTwoLayers());
  click(map(), cell(1));
  auto& wave = dynamic_cast<ui::LoopPlot&>(part("Wave and loop"));
  const TimeRange found = wave.loop();
  ASSERT_FALSE(found.empty());
  EXPECT_TRUE(wave.wanders());
  drag(wave, wave.map().pointOf(found.end, 0), wave.map().pointOf(0.5, 0));
  calm();
  EXPECT_EQ(wave.loop().start, found.start);
  EXPECT_FALSE(wave.wanders());
  EXPECT_NEAR(instrument().notes[1].note->sustain.loop.end, 0.5, 0.005);
  pickItem(part("Sustain"), "Dies away");
  calm();
  EXPECT_TRUE(wave.loop().empty());
}

TEST_F(Mapping, ALoopIsDrawnWithinTheSteadyPartAndForgottenAgain) {
  show(twoKeysOfTwoLayers());
  click(map(), cell(1));
  auto& wave = dynamic_cast<ui::LoopPlot&>(part("Wave and loop"));
  const TimeRange steady = wave.loop();
  const TimeRange drawn{std::lerp(steady.start, steady.end, 0.3), std::lerp(steady.start, steady.end, 0.7)};
  drag(wave, wave.map().pointOf(drawn.start, 0), wave.map().pointOf(drawn.end, 0));
  calm();
  EXPECT_NEAR(wave.loop().start, drawn.start, 0.005);
  EXPECT_NEAR(wave.loop().end, drawn.end, 0.005);
  pickItem(part("Sustain"), "Automatic");
  calm();
  EXPECT_TRUE(wave.wanders());
  EXPECT_EQ(wave.loop(), steady);
}

TEST_F(Mapping, WhatStandsOutIsMarkedAndEvenedOut) {
  Instrument uneven;
  for (const int key : {48, 52, 55, 60, 64}) {
    uneven.notes.push_back(
        placedAt(formantNote(key + (key == 55 ? 0.3 : 0), -6, key == 55 ? 0.04 : 0.1), key));
  }
  show(uneven);
  click(map(), cell(2));
  EXPECT_EQ(words("Note's remark"),
            "It was recorded 30 cents sharper than its neighbours. It is 8 dB softer than its neighbours.");
  click(part("Even Out"));
  calm();
  EXPECT_NEAR(instrument().notes[2].gain, 8, 0.1);
  EXPECT_EQ(words("Summary"), "5 notes on 5 keys.");
}

TEST_F(Mapping, AClickIsHeardAndSoIsAnEditInTheEditor) {
  const PulseServer server;
  show({{placedAt(sineNote(220, 0.4, 1), 57), placedAt(sineNote(440, 0.4, 1), 69)}});
  const auto hears = [&](Hertz pitch, double level) {
    const Frames first = server.capturedFrames();
    return eventually([&] {
      return server.capturedFrames() > first + 8000 &&
             std::abs(levelAt(server.captured(server.capturedFrames() - 4000), 44100, pitch) - level) <
                 0.05 * level;
    });
  };
  click(map(), map().map().pointOf(64, 120));
  EXPECT_TRUE(hears(pitchOfKey(64), 0.4 * square(120 / 127.0)));

  doubleClick(map(), cell(1));
  ASSERT_TRUE(eventually([&] { return document().isInInstrument(); }));
  settle();
  EXPECT_TRUE(window().windowTitle().startsWith("A4 in set"));
  document().edit("Louder", withCyclesScaled(note(), 2));
  calm();
  click(map(), cell(1));
  EXPECT_TRUE(hears(440, 0.8 * square(64 / 127.0)));

  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), sineNote(440, 0.4, 1));
  pressKey("Ctrl+Y");
  activate(window());
  EXPECT_EQ(*saved().notes[1].note, note());
  EXPECT_FALSE(window().isWindowModified());
}

TEST_F(Mapping, ANoteThatIsRemovedAndBroughtBackIsStillTheOneInTheEditor) {
  show({{placedAt(sineNote(220, 0.4, 1), 57), placedAt(sineNote(440, 0.4, 1), 69)}});
  editNote(1);
  calm();
  pressKey("Del");
  EXPECT_FALSE(document().isOpen());
  EXPECT_TRUE(textOf("Notice").contains("no longer in its instrument"));
  pressKey("Ctrl+Z");
  click(map(), cell(0));
  pressKey("Del");
  settle();
  doubleClick(waves(), at(0.3, 0.1));
  EXPECT_NE(note(), sineNote(440, 0.4, 1));
  EXPECT_EQ(*instrument().notes.at(0).note, note());
  EXPECT_EQ(*saved().notes.at(0).note, *roundedInstrument(instrument()).notes[0].note);
}

TEST_F(Mapping, EditsThatAreDiscardedWithTheInstrumentLeaveTheEditorToo) {
  show({{placedAt(sineNote(220, 0.4, 1), 57)}});
  editNote(0);
  doubleClick(waves(), at(0.3, 0.1));
  EXPECT_TRUE(window().isWindowModified());
  answerNext("Discard");
  EXPECT_TRUE(pane().close());
  EXPECT_FALSE(document().isOpen());
}

TEST_F(Mapping, BothWindowsUndoOneHistory) {
  show({{placedAt(sineNote(220, 0.4, 1), 57), placedAt(sineNote(440, 0.4, 1), 69)}});
  const Instrument start = instrument();
  for (const Index index : {0, 1}) {
    editNote(index);
    doubleClick(waves(), at(0.3, 0.1));
  }
  calm();
  pickItem(part("Sustain"), "Held");
  EXPECT_EQ(note().sustain.held, true);
  settle();
  pressKey("Ctrl+Z");
  EXPECT_EQ(note().sustain.held, std::nullopt);
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), *start.notes[1].note);
  EXPECT_EQ(window().findChild<QAction*>("undo")->text(), "&Undo Add Point in A3");
  pressKey("Ctrl+Z");
  EXPECT_EQ(instrument(), start);
  EXPECT_FALSE(pane().isWindowModified());
}

TEST_F(Mapping, ANotesRecordingAndChannelsAreSavedAndUndoneWithIt) {
  writeSound(folder() / "moved.wav", spacedPair(0.4, 220), SampleFormat::Float);
  PlacedNote placed = placedAt(stereoOf(sineNote(220, 0.4, 0.4), sineNote(220, 0.2, 0.4)), 57);
  placed.recording = RecordingLink{folder() / "lost.wav", kBothChannels};
  show({{placed}});
  editNote(0);
  chooseNextFile(folder() / "moved.wav");
  choose("locate");
  EXPECT_EQ(saved().notes[0].recording->path, folder() / "moved.wav");

  const Project stereo = document().project();
  choose("turnToMono");
  EXPECT_EQ(instrument().notes[0].recording->channel, Channel());
  calm();
  pressKey("Ctrl+Z");
  EXPECT_EQ(document().project(), stereo);
  EXPECT_NE(document().state().recording->right, nullptr);
  EXPECT_FALSE(pane().isWindowModified());
}

TEST_F(Mapping, ATrialLastsFromWhenItsNoteIsReady) {
  const PulseServer server;
  show(twoKeysOfTwoLayers());
  ui::Keyboard& keyboard = window().session().keyboard();
  ui::NoteTrial trial(pane().document(), keyboard);
  keyboard.setInstrument({{placedAt(sineNote(220, 0.4, 1), 57)}});
  trial.hear(57, 127, 0.4);
  // The note cannot be handed over while this thread sleeps.
  QTest::qSleep(500);
  ASSERT_TRUE(eventually([&] { return keyboard.isHeld(57); }));
  EXPECT_TRUE(eventually([&] { return !keyboard.isHeld(57); }));
}

TEST_F(Mapping, ClosingAsksAndACrashLosesNothing) {
  show(twoKeysOfTwoLayers());
  typeInto(part("Release time"), "1.5");
  answerNext("Cancel");
  EXPECT_FALSE(window().close());
  const Path recovery = ui::toPath(qEnvironmentVariable("XDG_DATA_HOME")) / "wavematch/wavematch/recovery";
  std::vector<Path> copies;
  ASSERT_TRUE(eventually([&] {
    return failureOf(recovery,
                     [&] { copies = filesIn(recovery, std::array{kInstrumentExtension.substr(1)}, ""); })
        .empty();
  }));
  copy(notesFolderOf(copies.front()), recovery / "crashed.notes");
  copy_file(copies.front(), recovery / "crashed.wavematch-instrument");
  copy_file(copies.front().replace_extension(".origin"), recovery / "crashed.origin");

  Editor next;
  answerNext("Recover");
  EXPECT_EQ(ui::beginWork(next.window(), file(), {}), nullptr);
  const ui::InstrumentDocument& recovered = next.window().instrumentWindow().document();
  ASSERT_TRUE(eventually([&] { return recovered.hasNotes(); }));
  EXPECT_EQ(recovered.instrument().style.release, 1.5);
  EXPECT_TRUE(recovered.modified());
  EXPECT_EQ(recovered.file().path, file());
  EXPECT_TRUE(eventually([&] { return !exists(recovery / "crashed.origin"); }));
  EXPECT_FALSE(exists(recovery / "crashed.notes"));
}

TEST_F(Mapping, SeveralNotesAreSelectedWithTheMouseAndTheKeys) {
  show(twoKeysOfTwoLayers());
  click(map(), cell(0));
  click(map(), cell(3), Qt::ControlModifier);
  EXPECT_EQ(selection(), (NoteIndices{0, 3}));
  EXPECT_EQ(words("Note's name"), "C4 and 1 more");
  click(map(), cell(0), Qt::ControlModifier);
  click(map(), cell(1), Qt::ShiftModifier);
  EXPECT_EQ(selection(), (NoteIndices{1, 3}));
  drag(map(), map().map().pointOf(45, 50), map().map().pointOf(63, 10));
  EXPECT_EQ(selection(), (NoteIndices{0, 2}));
  drag(map(), cell(3), cell(3) + QPointF(4, 4), Qt::ControlModifier);
  EXPECT_EQ(selection(), (NoteIndices{0, 2, 3}));
  pressKey("Esc");
  EXPECT_EQ(selection(), NoteIndices());
  pressKey("Ctrl+A");
  EXPECT_EQ(selection().size(), 4);
  pressKey("Up");
  pressKey("Ctrl+Right");
  EXPECT_EQ(selection(), (NoteIndices{1, 3}));
  pressKey("Down");
  pressKey("Ctrl+D");
  EXPECT_EQ(selection(), (NoteIndices{0, 2}));
  pressKey("Ctrl+K");
  EXPECT_EQ(selection().size(), 4);
  EXPECT_EQ(steps(), 0);
}

TEST_F(Mapping, TheSelectionIsMovedRaisedAndRemovedAsOne) {
  show(twoKeysOfTwoLayers());
  const Instrument start = instrument();
  click(map(), cell(0));
  click(map(), cell(3), Qt::ControlModifier);
  drag(map(), cell(3), map().map().pointOf(62, 20));
  EXPECT_EQ(placementsOf(instrument()),
            (std::vector<Placement>{{50, {1, 63}}, {48, {64, 127}}, {60, {1, 63}}, {62, {64, 127}}}));
  typeInto(part("Gain"), "-3");
  EXPECT_NEAR(instrument().notes[0].gain, 17, 1e-9);
  pickItem(part("Sustain"), "Held");
  EXPECT_EQ(instrument().notes[0].note->sustain.held, true);
  map().setFocus();
  pressKey("Del");
  EXPECT_EQ(instrument().notes, (std::vector{start.notes[1], start.notes[2]}));
  pressKey("Ctrl+Z");
  EXPECT_EQ(selection(), (NoteIndices{0, 3}));
  EXPECT_EQ(steps(), 3);
}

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
  QAction* undo = window().findChild<QAction*>("undo");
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

TEST_F(Mapping, WithoutASelectionTheNotesFieldsAreEmpty) {
  show(twoKeysOfTwoLayers());
  click(map(), cell(0));
  const QString gain = words("Gain");
  pressKey("Esc");
  EXPECT_EQ(
      part("Key").property("currentText").toString() + words("Lowest velocity") + words("Gain").trimmed(),
      "dB");
  click(map(), cell(0));
  EXPECT_EQ(words("Gain"), gain);
}

TEST_F(Mapping, AMarkedNoteThatDiesAwayIsStillARing) {
  Instrument set = twoKeysOfTwoLayers();
  set.notes[0].doubtfulPitch = true;
  show(set);
  const auto markedPixels = [this] {
    const QImage badge = map().grab(QRect(cell(0).toPoint() - QPoint(5, 5), QSize(11, 11))).toImage();
    int count = 0;
    for (int i = 0; i < badge.width() * badge.height(); ++i) {
      count += static_cast<int>(badge.pixelColor(i % badge.width(), i / badge.width()).saturation() > 128);
    }
    return count;
  };
  // The map is drawn a moment after its notes have been compared.
  constexpr int kPixelsOfBadge = 121;
  ASSERT_TRUE(eventually([&] { return markedPixels() > kPixelsOfBadge / 2; }));
  const int filled = markedPixels();
  pane().document().edit("Choose Sustain", withNotesHeld(instrument(), {0}, false));
  calm();
  EXPECT_TRUE(eventually([&] { return markedPixels() < filled / 2; }));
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

TEST_F(Mapping, ADoubtfulPitchIsShownUntilItIsConfirmedOrMoved) {
  show(twoKeysOfTwoLayers());
  Instrument doubtful = instrument();
  doubtful.notes[0].doubtfulPitch = doubtful.notes[1].doubtfulPitch = true;
  pane().document().edit("Doubt", doubtful);
  calm();
  EXPECT_EQ(words("Summary"), "4 notes on 2 keys. 2 have a doubtful pitch (?).");
  click(map(), cell(0));
  EXPECT_TRUE(words("Note's remark").startsWith("Its pitch is in doubt."));
  click(part("Confirm Pitch"));
  drag(map(), cell(1), map().map().pointOf(60, 100));
  calm();
  EXPECT_EQ(std::ranges::count(instrument().notes, true, &PlacedNote::doubtfulPitch), 0);
}

TEST_F(Mapping, TheKeysLieUnderTheirColumnsAtAnyZoom) {
  Instrument set = twoKeysOfTwoLayers();
  set.notes[2].placement.key = 54;
  show(set);
  auto& keys = dynamic_cast<ui::PianoKeys&>(part("Keys"));
  for (const int notches : {0, 1}) {
    turnWheel(map(), cell(2), notches);
    EXPECT_TRUE(eventually([&] {
      const QRectF key = keys.rectOf(54).translated(keys.mapTo(&pane(), QPointF()));
      const QRectF column = map().cellOf(2).translated(map().mapTo(&pane(), QPointF()));
      return std::abs(key.left() - column.left()) + std::abs(key.right() - column.right()) < 0.01;
    }));
  }
}

TEST_F(Mapping, TheSfzIsTheCommandLines) {
  show(twoKeysOfTwoLayers());
  chooseNextFile(folder() / "set.sfz");
  pressKey("Ctrl+E");
  calm();
  create_directory(folder() / "cli");
  outputOf({ui::toPath(QApplication::applicationDirPath()) / "../bin/wavematch-cli", "export", file(), "--as",
            "sfz", "-o", folder() / "cli/set.sfz"});
  for (const char* name : {"set.sfz", "set-samples/048-C3-v063.wav"}) {
    EXPECT_EQ(readFile(folder() / name, 1000000), readFile(folder() / "cli" / name, 1000000));
  }
}

}  // namespace

}  // namespace wavematch::test
