#include <gtest/gtest.h>
#include <sys/stat.h>

#include <QAction>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QMimeData>
#include <QUrl>
#include <chrono>

#include <fstream>
#include <sstream>
#include "core/io/audio/wav_writer.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"
#include "ui/controllers/keeping.h"
#include "ui/widgets/paths.h"

namespace wavematch::test {
namespace {

class Keeping : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    open(steadyTone(0.5, 200, {0.5, 0.4}));
    doubleClick(waves(), {at(0.2, 0).x(), waves().handleOf({CurveId::Amplitude, 0}).y()});
  }

  Path saveAs(const char* name) {
    chooseNextFile(folder() / name);
    pressKey("Ctrl+S");
    settle();
    return document().projectPath();
  }

  /// Leaves the document's unsaved work behind as a crash would: with no editor to hold it.
  void abandonWork() {
    const Path recovery = ui::toPath(qEnvironmentVariable("XDG_DATA_HOME")) / "wavematch/wavematch/recovery";
    Path copy;
    ASSERT_TRUE(eventually([&] {
      std::error_code notYet;
      for (const auto& entry : std::filesystem::directory_iterator(recovery, notYet)) {
        copy = entry.path().extension() == kProjectExtension ? entry.path() : copy;
      }
      // An earlier copy may be on its way out.
      Note kept;
      failureOf(copy, [&] { kept = loadProject(copy).note; });
      return kept == note();
    }));
    copy_file(copy, recovery / "crashed.wavematch");
    copy_file(Path(copy).replace_extension(".origin"), recovery / "crashed.origin");
  }
};

TEST_F(Keeping, ASavedProjectReopensTheSameFromTheRecentFiles) {
  const Project before = document().project();
  EXPECT_EQ(saveAs("mine"), folder() / "mine.wavematch");
  EXPECT_FALSE(window().isWindowModified());
  pressKey("Ctrl+W");
  EXPECT_TRUE(widget("Open").isEnabled());
  EXPECT_FALSE(document().isOpen());
  open(ui::toPath(ui::recentFiles().value(0)));
  EXPECT_EQ(document().project(), before);
  EXPECT_NE(document().recording(), nullptr);
}

TEST_F(Keeping, ClosingWithChangesAsks) {
  QString question;
  answerNext("Cancel", &question);
  EXPECT_FALSE(window().close());
  EXPECT_EQ(question, "Save your match of take.wav as a project?");
  answerNext("Save");
  chooseNextFile(folder() / "kept.wavematch");
  EXPECT_TRUE(window().close());
  EXPECT_EQ(loadProject(folder() / "kept.wavematch").note, note());
}

TEST_F(Keeping, QuittingDuringAnExportAsks) {
  chooseNextFile(folder() / "curve.csv");
  window().findChild<QAction*>("exportCurve")->trigger();
  QString question;
  answerNext("Cancel", &question);
  EXPECT_FALSE(window().close());
  EXPECT_TRUE(question.startsWith("An export has not finished"));
  settle();
  EXPECT_TRUE(exists(folder() / "curve.csv"));
}

TEST_F(Keeping, ABadFileIsNamedAndTheWorkStays) {
  writeFileAtomically(folder() / "<b>bad.wav", "This is not a sound file.");
  const Note before = note();
  QString message;
  onNextDialog("QMessageBox", [&](QWidget& question) {
    answerNext("OK", &message);
    click(widgetNamed(question, "Discard"));
  });
  open(folder() / "<b>bad.wav");
  ASSERT_TRUE(eventually([&] { return message.contains("<b>bad.wav: not audio"); }));
  EXPECT_EQ(note(), before);
  EXPECT_TRUE(document().modified());
}

TEST_F(Keeping, ADroppedFileOpens) {
  pressKey("Ctrl+Z");
  writeWav(folder() / "noise.wav", whiteNoise(0.3, 0.1), SampleFormat::Pcm16);
  QMimeData data;
  data.setUrls({QUrl::fromLocalFile(ui::toText(folder() / "noise.wav"))});
  QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QApplication::sendEvent(&window(), &enter);
  QApplication::sendEvent(&window(), &drop);
  ASSERT_TRUE(eventually([&] { return document().displayName() == "noise.wav"; }));
  EXPECT_TRUE(textOf("Notice").contains("no clear pitch"));
}

TEST_F(Keeping, ANameThatIsNotUtf8SurvivesADropASaveAndTheRecentFiles) {
  pressKey("Ctrl+Z");
  const Path recording = folder() / "r\xE9 \xE2\x81\xA3\xF0\x9F\x8E\xBB.wav";
  rename(folder() / "take.wav", recording);
  QMimeData data;
  data.setUrls({QUrl::fromEncoded("file://" + QByteArray(recording.c_str()).toPercentEncoding("/"))});
  QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
  QApplication::sendEvent(&window(), &enter);
  QApplication::sendEvent(&window(), &drop);
  ASSERT_TRUE(eventually([&] { return document().displayName().startsWith("ré"); }));
  EXPECT_EQ(ui::toPath(ui::recentFiles().value(0)), recording);
  open(saveAs("mine"));
  EXPECT_NE(document().recording(), nullptr);
}

TEST_F(Keeping, AProjectWhoseRecordingMovedOpensAndAsksForIt) {
  const Path project = saveAs("mine");
  std::filesystem::rename(folder() / "take.wav", folder() / "moved.wav");
  open(project);
  EXPECT_TRUE(textOf("Notice").startsWith("Where is the recording?"));
  EXPECT_EQ(note().amplitude.size(), 3);
  EXPECT_FALSE(widget("Recording").isEnabled());
  chooseNextFile(folder() / "moved.wav");
  click(widget("Locate"));
  EXPECT_GT(measures().match, 30);
  pressKey("Ctrl+S");
  settle();
  EXPECT_EQ(loadProject(project).recording->path, folder() / "moved.wav");
}

TEST_F(Keeping, AnExportThatWouldClipSaysSoAndOffersALowerGain) {
  typeInto(widget("Point value"), "2x");
  onNextDialog("QDialog", [&](QWidget& dialog) {
    const auto peakText = [&] { return widgetNamed(dialog, "Peak").property("text").toString(); };
    EXPECT_TRUE(eventually([&] { return peakText().startsWith("This would clip"); }));
    QApplication::processEvents();
    click(widgetNamed(dialog, "Lower the Gain"));
    QApplication::processEvents();
    EXPECT_TRUE(peakText().startsWith("The peak is at"));
    chooseNextFile(folder() / "out.wav");
    pressKey("Alt+E");
  });
  pressKey("Ctrl+E");
  const Signal exported = readAudioFile(folder() / "out.wav").signal;
  EXPECT_NEAR(peakOf(exported.samples), 0.98, 0.015);
  EXPECT_EQ(exported.frames(), note().frames);
}

TEST_F(Keeping, TabFromAGainThatClipsReachesTheRemedies) {
  onNextDialog("QDialog", [&](QWidget& dialog) {
    EXPECT_TRUE(eventually([&] { return widgetNamed(dialog, "Export…").isEnabled(); }));
    activate(dialog);
    widgetNamed(dialog, "Gain").setFocus();
    for (const char* key : {"Ctrl+A", "4", "0", "Tab"}) {
      pressKey(key);
    }
    EXPECT_EQ(dialog.focusWidget()->accessibleName(), "Use Float");
    pressKey("Esc");
  });
  pressKey("Ctrl+E");
}

TEST_F(Keeping, AnExportNeverReplacesTheRecording) {
  const std::string before = readFile(folder() / "take.wav", 1000000);
  QString message;
  onNextDialog("QDialog", [&](QWidget& dialog) {
    EXPECT_TRUE(eventually([&] { return widgetNamed(dialog, "Export…").isEnabled(); }));
    chooseNextFile(folder() / "take.wav");
    onNextDialog("QMessageBox", [&](QWidget& replace) {
      answerNext("OK", &message);
      click(widgetNamed(replace, "Yes"));
    });
    click(widgetNamed(dialog, "Export…"));
    EXPECT_TRUE(eventually([&] { return !message.isEmpty(); }));
    dialog.close();
  });
  pressKey("Ctrl+E");
  EXPECT_TRUE(message.contains("take.wav: this file is an input"));
  EXPECT_EQ(readFile(folder() / "take.wav", 1000000), before);
}

TEST_F(Keeping, TheWorkOfARunningEditorIsNotOfferedToAnother) {
  ASSERT_TRUE(eventually([] {
    const Path folder = ui::toPath(qEnvironmentVariable("XDG_DATA_HOME")) / "wavematch/wavematch/recovery";
    return exists(folder) &&
           std::ranges::any_of(std::filesystem::directory_iterator(folder),
                               [](const auto& entry) { return entry.path().extension() == ".wavematch"; });
  }));
  EXPECT_EQ(ui::AbandonedWork::find(kProjectExtension), nullptr);
}

TEST_F(Keeping, RecoveredWorkDoesNotSilentlyReplaceANewerSave) {
  const Path project = saveAs("mine");
  std::filesystem::last_write_time(project,
                                   std::filesystem::last_write_time(project) - std::chrono::seconds(5));
  open(project);
  document().edit("Lost", withPitchScaled(note(), 2));
  abandonWork();
  document().edit("Newer", withPitchScaled(note(), 1.5));
  choose("save");

  Editor next;
  answerNext("Recover");
  const std::unique_ptr<ui::MainWindow> newer = ui::beginWork(next.window(), project, {});
  ASSERT_NE(newer, nullptr);
  EXPECT_TRUE(eventually([&] { return newer->session().document().shown().mono == note(); }));
  next.settle();
  EXPECT_NEAR(next.note().cycle.frequency, 400, 1);
  EXPECT_TRUE(next.textOf("Notice").contains("has been saved since"));
  QString question;
  answerNext("Cancel", &question);
  next.choose("save");
  EXPECT_TRUE(question.contains("saved by another editor"));
  EXPECT_EQ(loadProject(project).note, note());
}

TEST_F(Keeping, AFileNamedAtTheStartOpensBesideRecoveredWork) {
  abandonWork();
  writeWav(folder() / "named.wav", steadyTone(0.3, 330, {0.5}), SampleFormat::Float);
  Editor next;
  answerNext("Recover");
  const std::unique_ptr<ui::MainWindow> second = ui::beginWork(next.window(), folder() / "named.wav", {});
  ASSERT_NE(second, nullptr);
  EXPECT_TRUE(eventually([&] { return second->session().document().displayName() == "named.wav"; }));
  next.settle();
  EXPECT_EQ(next.note(), note());
}

TEST_F(Keeping, ATakeSurvivesACrashEvenWhileItIsRecorded) {
  const PulseServer server;
  const Path recovery = ui::toPath(qEnvironmentVariable("XDG_DATA_HOME")) / "wavematch/wavematch/recovery";
  writeWav(folder() / "played.wav", steadyTone(20, 330, {0.5}), SampleFormat::Float);
  const ChildProcess source({"paplay", folder() / "played.wav"}, "/dev/null");
  onNextDialog("QDialog", [&](QWidget& dialog) {
    EXPECT_TRUE(eventually([&] { return widgetNamed(dialog, "Level").property("value").toInt() > -12; }));
    click(widgetNamed(dialog, "Record"));
    EXPECT_TRUE(eventually([&] {
      Seconds kept = 0;
      failureOf(recovery, [&] {
        copy_file(audioFilesIn(recovery).front(), folder() / "crashed.wav",
                  std::filesystem::copy_options::overwrite_existing);
        kept = readAudioFile(folder() / "crashed.wav").signal.duration();
      });
      return kept > 0.8;
    }));
    answerNext("Discard");
    dialog.close();
  });
  pressKey("Ctrl+R");
  EXPECT_EQ(ui::AbandonedWork::find(".wav"), nullptr);
  copy_file(folder() / "crashed.wav", recovery / "crashed.wav");

  Editor next;
  onNextDialog("QMessageBox", [&](QWidget& question) {
    onNextDialog("QDialog", [&](QWidget& dialog) {
      EXPECT_TRUE(eventually([&] { return widgetNamed(dialog, "Save and Open…").isEnabled(); }));
      chooseNextFile(folder() / "kept.wav");
      click(widgetNamed(dialog, "Save and Open…"));
    });
    click(widgetNamed(question, "Recover"));
  });
  ui::beginWork(next.window(), {}, {});
  next.settle();
  EXPECT_NEAR(next.note().cycle.frequency, 330, 1);
  EXPECT_EQ(readAudioFile(folder() / "kept.wav").signal.samples,
            readAudioFile(folder() / "crashed.wav").signal.samples);
  EXPECT_TRUE(eventually([&] { return !exists(recovery / "crashed.wav"); }));
}

TEST_F(Keeping, AnInstrumentsSamplesReplaceNoRecordingAndNothingUnasked) {
  const Path sample = folder() / "set-samples/081-A5.wav";
  create_directory(sample.parent_path());
  writeFileAtomically(sample, "A recording");
  saveProject(folder() / "linked.wavematch", {sineNote(880, 0.5, 1), RecordingLink{sample}});
  saveProject(folder() / "free.wavematch", {sineNote(880, 0.5, 1)});
  for (const auto& row : {std::array{"linked.wavematch", "OK", "081-A5.wav: this file is an input"},
                          std::array{"free.wavematch", "Cancel", "would replace these files"}}) {
    QString message;
    onNextDialog("QDialog", [&](QWidget& dialog) {
      pickItem(widgetNamed(dialog, "Export as"), "Instrument");
      chooseNextFile(folder() / row[0]);
      click(widgetNamed(dialog, "Add Projects…"));
      chooseNextFile(folder() / "set.sfz");
      answerNext(row[1], &message);
      click(widgetNamed(dialog, "Export…"));
      EXPECT_TRUE(eventually([&] { return !message.isEmpty(); }));
      dialog.close();
    });
    choose("export");
    EXPECT_TRUE(message.contains(row[2])) << message.toStdString();
    EXPECT_EQ(readFile(sample, 100), "A recording");
    EXPECT_FALSE(exists(folder() / "set.sfz"));
  }
}

TEST_F(Keeping, TwoEditorsOnOneProjectDoNotSilentlyOverwriteEachOther) {
  const Path shared = folder() / "shared.wavematch";
  chooseNextFile(shared);
  choose("save");
  std::filesystem::last_write_time(shared,
                                   std::filesystem::last_write_time(shared) - std::chrono::seconds(5));
  open(shared);
  Editor other;
  other.open(shared);
  other.document().edit("Theirs", withPitchScaled(other.note(), 2));
  other.choose("save");
  QString question;
  answerNext("Cancel", &question);
  choose("save");
  EXPECT_TRUE(question.contains("saved by another editor"));
  EXPECT_EQ(loadProject(shared).note, other.note());
  other.choose("save");  // Its own save is no reason to ask.
}

TEST_F(Keeping, AFailedSaveIsToldAndTheWorkStaysUnsaved) {
  create_directory(folder() / "stick");
  chooseNextFile(folder() / "stick/a.wavematch");
  choose("save");
  remove_all(folder() / "stick");
  document().edit("More", withPitchScaled(note(), 2));
  QString message;
  answerNext("OK", &message);
  choose("save");
  EXPECT_TRUE(eventually([&] { return message.contains("a.wavematch: cannot write"); }));
  EXPECT_TRUE(document().modified());
}

TEST_F(Keeping, EditingGoesOnDuringASaveAndStaysUnsaved) {
  // A pipe takes nothing until it is read, like a disk that stalls.
  const Path stalled = saveAs("slow");
  remove(stalled);
  ASSERT_EQ(mkfifo(stalled.c_str(), 0600), 0);
  const Note saved = note();
  document().markSaved(ui::ProjectFile::at(stalled), document().project());
  pressKey("Ctrl+S");
  doubleClick(waves(), at(0.4, 0.1));
  EXPECT_TRUE(window().files().saving());
  std::ostringstream text;
  text << std::ifstream(stalled).rdbuf();
  settle();
  EXPECT_EQ(parseProject(text.str(), folder().path()).note, saved);
  EXPECT_NE(note(), saved);
  EXPECT_TRUE(window().isWindowModified());
}

TEST_F(Keeping, AWindowWhoseLastSaveFailsStaysOpen) {
  create_directory(folder() / "stick");
  saveAs("stick/a");
  remove_all(folder() / "stick");
  document().edit("More", withPitchScaled(note(), 2));
  answerNext("Save");
  EXPECT_FALSE(window().close());
  EXPECT_TRUE(document().modified());
}

TEST_F(Keeping, ANoteWithOvertonesCanBeLeftForAnotherOrClosed) {
  for (const bool close : {false, true}) {
    choose("fitOvertones");
    ASSERT_TRUE(session().layers().picked());
    pressKey("F7");
    answerNext("Discard");
    close ? choose("close") : open(folder() / "take.wav");
    EXPECT_FALSE(session().layers().picked());
  }
}

TEST_F(Keeping, F2TakesTheKeyboardToTheSelectedPointsValues) {
  pressKey("F2");
  EXPECT_TRUE(widget("Point time").hasFocus());
}

TEST_F(Keeping, AChangedRecordingIsTold) {
  chooseNextFile(folder() / "a.wavematch");
  choose("save");
  writeWav(folder() / "take.wav", steadyTone(5, 230, {0.2}), SampleFormat::Float);
  open(folder() / "a.wavematch");
  EXPECT_TRUE(textOf("Notice").endsWith("it has changed since the project was saved"));
}

TEST_F(Keeping, UnderADecimalCommaFieldsTakeEitherSpellingAndFilesKeepPoints) {
  QLocale::setDefault(QLocale::German);
  Editor german;
  german.open(folder() / "take.wav");
  doubleClick(german.waves(), german.at(0.3, 0.1));
  for (const auto& [typed, value] : {std::pair("0,25x", 0.25), std::pair("0.125x", 0.125)}) {
    typeInto(german.widget("Point value"), typed);
    EXPECT_DOUBLE_EQ(german.note().amplitude[1].value, value);
  }
  EXPECT_EQ(german.textOf("Point value"), "−18,06 dB");
  EXPECT_NE(formatProject(german.document().project(), folder().path()).find(", 0.125]"), std::string::npos);
  QLocale::setDefault(QLocale::c());
}

TEST_F(Keeping, TheLayoutIsRememberedAndExamplesOpenFromTheEmptyWindow) {
  pressKey("V");
  answerNext("Discard");
  window().close();
  Editor next;
  EXPECT_TRUE(next.view().stacked());
  click(next.widget("Reed"));
  next.settle();
  EXPECT_TRUE(next.textOf("Pitch").startsWith("A4"));
}

}  // namespace
}  // namespace wavematch::test
