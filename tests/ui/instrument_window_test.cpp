#include <gtest/gtest.h>

#include <QDragEnterEvent>
#include <QMimeData>
#include <QTest>

#include "core/io/audio/wav_writer.h"
#include "core/io/project/instrument_copy.h"
#include "core/io/project/instrument_file.h"
#include "core/model/pitch_name.h"
#include "core/model/stereo.h"
#include "tests/driver/editor.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sound_server.h"
#include "tests/support/sounds.h"
#include "tests/support/stereo_sounds.h"
#include "ui/panels/key_map.h"
#include "ui/panels/loop_plot.h"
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
    ASSERT_TRUE(eventually(
        [&] { return !pane().tasks().running() && !pane().files().saving() && pane().survey().isFresh(); }));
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
  EXPECT_EQ(*saved().notes.at(0).note, note());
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
