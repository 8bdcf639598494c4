#include <QAbstractButton>
#include <QSignalSpy>
#include <QStatusBar>

#include "core/io/project/instrument_copy.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/instrument_packing.h"
#include "core/model/pitch_name.h"
#include "core/model/stereo.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"
#include "tests/support/stereo_sounds.h"
#include "tests/ui/mapping.h"
#include "ui/panels/loop_plot.h"
#include "ui/panels/piano_keys.h"
#include "ui/widgets/paths.h"

namespace wavematch::test {
namespace {

/// As X sends a held Space when Qt flags none of its repeats.
void holdSpaceFrom(ulong startMs) {
  constexpr quint32 kKeycodeOfSpace = 65;
  const auto send = [](QEvent::Type type, ulong timeMs) {
    QKeyEvent event(type, Qt::Key_Space, {}, kKeycodeOfSpace, 0, 0, " ");
    event.setTimestamp(timeMs);
    QApplication::sendEvent(QApplication::focusWindow(), &event);
  };
  ulong timeMs = startMs;
  for (const ulong downMs : {660, 40, 40, 40}) {
    if (!qt_sendShortcutOverrideEvent(QApplication::focusWindow(), timeMs, Qt::Key_Space, {}, " ")) {
      send(QEvent::KeyPress, timeMs);
    }
    timeMs += downMs;
    send(QEvent::KeyRelease, timeMs);
  }
}

TEST_F(Mapping, AHeldSpacePlaysANoteOnceAndPressesAButtonOnce) {
  show(twoKeysOfTwoLayers());
  const auto expectOnceForEachHold = [](const QSignalSpy& spy) {
    holdSpaceFrom(1000);
    EXPECT_EQ(spy.count(), 1);
    holdSpaceFrom(1900);
    EXPECT_EQ(spy.count(), 2);
  };
  const auto tryButton = [&](QWidget& button) {
    activate(button);
    button.setFocus();
    expectOnceForEachHold(QSignalSpy(&dynamic_cast<QAbstractButton&>(button), &QAbstractButton::clicked));
  };
  tryButton(part("Legato"));
  click(map(), cell(0));
  expectOnceForEachHold(QSignalSpy(pane().findChild<QAction*>("hearNote"), &QAction::triggered));
  editNote(0);
  const QList<QAbstractButton*> buttons = window().findChildren<QAbstractButton*>();
  const auto toggle = std::ranges::find_if(buttons, [](const QAbstractButton* button) {
    return button->isVisible() && button->isEnabled() && button->isCheckable();
  });
  ASSERT_NE(toggle, buttons.end());
  tryButton(**toggle);
}

TEST_F(Mapping, AnInstrumentOfOneNoteOpensOnThatNoteAndIsSavedFromThere) {
  PlacedNote placed = placedAt(sineNote(220, 0.4, 0.5), 57);
  placed.recording = RecordingLink{folder() / "note.wav"};
  for (const bool hasRecording : {false, true}) {
    if (hasRecording) {
      writeWav(folder() / "note.wav", steadyTone(0.5, 220, {0.4}), SampleFormat::Pcm16);
    }
    saveInstrument(file(), {{placed}});
    const Note before = *loadInstrument(file()).notes.at(0).note;
    ASSERT_EQ(ui::beginWork(window(), file(), {}), nullptr);
    ASSERT_TRUE(eventually([&] { return document().isInInstrument() && window().isActiveWindow(); }));
    settle();
    EXPECT_EQ(selection(), NoteIndices{0});
    EXPECT_EQ(document().state().recording != nullptr, hasRecording);
    doubleClick(waves(), at(0.3, 0.1));
    const Instrument written = saved();
    EXPECT_NE(*written.notes.at(0).note, before);
    EXPECT_EQ(*written.notes.at(0).note, *roundedInstrument(instrument()).notes[0].note);
    EXPECT_EQ(written.notes[0].recording->path, folder() / "note.wav");
    EXPECT_FALSE(window().isWindowModified());
    EXPECT_TRUE(window().statusBar()->currentMessage().startsWith("Saved"));
    pressKey("Ctrl+W");
    activate(window());
    pressKey("Ctrl+W");
    ASSERT_FALSE(document().isOpen());
  }
}

TEST_F(Mapping, AnInstrumentOfOneNoteLeavesOtherWorkInTheEditor) {
  open(steadyTone(0.5, 440, {0.4}));
  saveInstrument(file(), {{placedAt(sineNote(220, 0.4, 0.5), 57)}});
  chooseNextFile(file());
  pressKey("Ctrl+O");
  calm();
  settle();
  EXPECT_EQ(instrument().notes.size(), 1);
  EXPECT_TRUE(document().isOpen() && !document().isInInstrument());
}

TEST_F(Mapping, AStartWithSeveralNotesHasOneInTheEditorBehindTheMap) {
  saveInstrument(file(), twoKeysOfTwoLayers());
  ASSERT_EQ(ui::beginWork(window(), file(), {}), nullptr);
  ASSERT_TRUE(eventually([&] { return document().isInInstrument(); }));
  QApplication::processEvents();
  EXPECT_TRUE(pane().isActiveWindow());
  EXPECT_EQ(note(), *instrument().notes[2].note);
  EXPECT_EQ(selection(), NoteIndices());
  EXPECT_FALSE(pane().isWindowModified());
}

TEST_F(Mapping, QuittingFromTheMapAsksAndClosesBothWindows) {
  show(twoKeysOfTwoLayers());
  typeInto(part("Release time"), "1.5");
  answerNext("Cancel");
  pressKey("Ctrl+Q");
  ASSERT_TRUE(window().isVisible() && pane().isVisible());
  calm();
  answerNext("Save");
  pressKey("Ctrl+Q");
  EXPECT_FALSE(window().isVisible() || pane().isVisible());
  EXPECT_EQ(loadInstrument(file()).style.release, 1.5);
}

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
