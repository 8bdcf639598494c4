#include <gtest/gtest.h>

#include <QAction>
#include <QImage>
#include <QProgressBar>
#include <QTest>
#include <QThread>
#include <QTreeWidget>

#include "core/io/audio/wav_writer.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"
#include "ui/lanes/timbre_lane.h"

namespace wavematch::test {
namespace {

/// Real work may be over before the test has looked.
class EndlessTool : public ui::ToolWindow {
 public:
  explicit EndlessTool(const ui::ToolContext& context) : ToolWindow(context, nullptr, "Endless", {}) {
    invalidate();
  }

 private:
  void compute() override {
    start(
        "Working",
        [](Progress& progress) {
          while (!progress.cancelled()) {
            QThread::msleep(1);
          }
          return 0;
        },
        [](int) { FAIL(); });
  }
};

class Tools : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    open(mixed(shaped(steadyTone(1, 220, {0.4}), [](Seconds t) { return 1 - t / 2; }),
               shaped(steadyTone(1, 220, {0, 0.2, 0.2}), [](Seconds t) { return std::exp(-5 * t); })));
    create_directory(folder() / "set");
    writeWav(folder() / "set/dull.wav", steadyTone(1, 220, {0.4, 0.05, 0.05}), SampleFormat::Float);
    writeWav(folder() / "set/hiss.wav", mixed(steadyTone(0.5, 700, sawLevels(20)), whiteNoise(0.5, 0.02)),
             SampleFormat::Float);
  }

  void openTool(const char* action) {
    tool = &showTool(action);
    EXPECT_LE(tool->minimumSizeHint().height(), 700);
    EXPECT_LE(tool->minimumSizeHint().width(), 1340);
  }
  void wait() { waitFor(*tool); }
  QWidget& control(const QString& name) { return widgetNamed(*tool, name); }
  QString text(const QString& name) { return control(name).property("text").toString(); }
  ui::Chart& chart(const QString& name) { return dynamic_cast<ui::Chart&>(control(name)); }
  void push(const QString& button, const Path& file = {}) {
    if (!file.empty()) {
      chooseNextFile(file);
    }
    click(control(button));
    wait();
  }
  void key(const QString& name, Qt::Key which) {
    QTest::keyClick(&control(name), which);
    wait();
  }

  ui::ToolWindow* tool = nullptr;
};

TEST_F(Tools, ShapesAreDrawnMixedSavedAndAppliedInOneStep) {
  openTool("shapes");
  EXPECT_TRUE(text("Explained").endsWith("100.0"));
  ui::Chart& weights = chart("Weights across the harmonics");
  key("Harmonics to draw", Qt::Key_E);
  drag(weights, weights.map().pointOf(4, 2), weights.map().pointOf(8, 2));
  push("Apply");
  EXPECT_EQ(undoSteps(), 1);
  const Signal heard = render(note());
  EXPECT_GT(levelAt(heard.samples, 44100, 6 * 220), 0.1);
  EXPECT_LT(levelAt(heard.samples, 44100, 7 * 220), 0.01);
  key("Weight 1", Qt::Key_Home);
  EXPECT_LT(weights.content().series[1].y[7], 0);

  push("Add Folder…", folder() / "set");
  const double own = weights.content().series[1].y[3];
  key("Between", Qt::Key_End);
  EXPECT_GT(weights.content().series[1].y[3], own + 0.1);
  push("Save Shapes…", folder() / "set.json");
  push("Clear");
  push("Load Shapes…", folder() / "set.json");
  EXPECT_EQ(control("To").property("currentText"), "hiss");
}

TEST_F(Tools, DescriptorsFollowTheNoteAndAreExported) {
  openTool("descriptors");
  const auto brightness = [&](int column) {
    return dynamic_cast<QTreeWidget&>(control("Summary")).topLevelItem(2)->text(column).toDouble();
  };
  EXPECT_NEAR(brightness(1), 1.72, 0.05);
  document().edit("Brighten", withHarmonics(note(), {{1, 0}, {0, 0}, {1, 0}}));
  wait();
  EXPECT_NEAR(brightness(2), 2, 0.05);
  key("Summary", Qt::Key_Up);
  EXPECT_NEAR(chart("Over time, while within 20 dB of the peak").content().series.at(0).y.at(30), 220, 1);
  push("Export First…", folder() / "rows.csv");
  EXPECT_TRUE(readFile(folder() / "rows.csv", 1e6).starts_with("time,rms,pitch_hz,brightness"));
}

TEST_F(Tools, TheTimbreLaneDrawsBothSoundsInEachView) {
  pressKey("F8");
  auto& timbre = dynamic_cast<ui::TimbreLane&>(lane("Timbre lane"));
  for (int view = 0; view < 4; ++view) {
    EXPECT_TRUE(eventually([&] { return !timbre.isDrawing(); }));
    settle();
    const QImage picture = timbre.grab().toImage();
    std::set<bool> warmths;
    for (int i = 0; i < picture.width() * picture.height(); i += 3) {
      if (const QColor colour = picture.pixelColor(i % picture.width(), i / picture.width());
          std::abs(colour.red() - colour.blue()) > 60) {
        warmths.insert(colour.red() > colour.blue());
      }
    }
    EXPECT_EQ(warmths.size(), 2) << view;
    QTest::keyClick(&widget("Timbre view"), Qt::Key_Down);
  }
}

TEST_F(Tools, SimilarSoundsAreRankedHeardAndOpened) {
  const PulseServer server;
  openTool("similar");
  push("Add Folder…", folder() / "set");
  auto& results = dynamic_cast<QListWidget&>(control("Nearest sounds"));
  ASSERT_EQ(results.count(), 2);
  const QString before = results.item(0)->text();
  EXPECT_TRUE(before.startsWith("dull"));
  ui::Chart& plane = chart("Difference plane: draw to change the target");
  drag(plane, plane.map().pointOf(0.5, 0.5), plane.map().pointOf(7.5, 0.5));
  EXPECT_EQ(plane.content().cells[0], Row(8, 1));
  EXPECT_NE(results.item(0)->text(), before);
  click(*results.viewport(), results.visualItemRect(results.item(1)).center());
  EXPECT_TRUE(eventually([&] { return peakOf(server.captured()) > 0.2; }));
  push("Open");
  EXPECT_TRUE(eventually([&] { return document().displayName() == "hiss.wav"; }));
  wait();
  push("Only sounds of like length");
  EXPECT_EQ(results.count(), 0);
}

TEST_F(Tools, AResynthesisIsReducedAndExported) {
  openTool("resynthesis");
  key("Trajectories", Qt::Key_End);
  typeInto(control("Value step"), "7");
  wait();
  EXPECT_EQ(std::fmod(chart("The result").content().cells.at(0).at(5), 7), 0);
  push("Export Noise…", folder() / "noise.wav");
  EXPECT_NEAR(readAudioFile(folder() / "noise.wav").signal.duration(), 1, 0.01);
}

TEST_F(Tools, AListeningTestSavesEachAnswerAndReportsAtTheEnd) {
  openTool("listening");
  typeInto(control("Repeats"), "2");
  push("Begin…", folder() / "answers.csv");
  EXPECT_TRUE(text("Question").startsWith("Trial 1 of 2"));
  push("Play X");
  EXPECT_TRUE(text("Status").startsWith("No sound"));
  push("X is A");
  EXPECT_EQ(std::ranges::count(readFile(folder() / "answers.csv", 1e6), '\n'), 2);
  EXPECT_EQ(text("Outcome"), "");
  push("X is B");
  EXPECT_TRUE(text("Outcome").contains("of 2 correct; p = "));

  key("Test", Qt::Key_Down);
  push("Begin…", folder() / "ratings.csv");
  for (int trial = 0; trial < 6; ++trial) {
    key("Rating", Qt::Key_End);
    push("Next");
  }
  EXPECT_EQ(chart("Results, at the end").content().series.at(0).y, Row(6, 100));
}

TEST_F(Tools, SwitchingBetweenSoundsKeepsThePosition) {
  const PulseServer server;
  ui::PlayBar bar(session().playback());
  bar.setNames({"One", "Two"});
  bar.show();
  // Neither can end before the test's own time is up. One must be converted to the device's rate first.
  bar.setSound(0, Signal{std::vector<float>(400L * 44100), 44100});
  bar.setSound(1, Signal{std::vector<float>(400L * 8000), 8000});
  bar.play(0, 20);
  ASSERT_TRUE(eventually([&] { return session().playback().clipPosition() > 20.1; }));
  const std::uint64_t first = session().playback().clipNumber();
  click(widgetNamed(bar, "Play Two"));
  const std::optional<Seconds> switched = session().playback().clipPosition();
  EXPECT_GT(switched, 20.1);
  EXPECT_NE(session().playback().clipNumber(), first);
  EXPECT_TRUE(eventually([&] { return session().playback().clipPosition() > switched; }));
}

TEST_F(Tools, ABlendIsHeardAndOpened) {
  const PulseServer server;
  openTool("blend");
  push("Loop");
  push("Play Result");
  EXPECT_TRUE(eventually([&] { return peakOf(server.captured()) > 0.2; }));
  key("Spectrum amount", Qt::Key_Home);
  EXPECT_NEAR(std::ranges::max(chart("Filter at the playhead").content().series.at(0).y), 0, 1e-3);
  key("Spectrum amount", Qt::Key_End);
  const Signal recorded = document().recording()->signal;
  push("Open as a Recording…", folder() / "blend.wav");
  ASSERT_TRUE(eventually([&] { return document().displayName() == "blend.wav"; }));
  EXPECT_LT(compare(recorded, document().recording()->signal).levelError, 0.3);
}

TEST_F(Tools, GrainsGivePatchesAndACycle) {
  openTool("grains");
  typeInto(control("Clusters"), "3");
  wait();
  ui::Chart& wave = chart("The sound, by cluster");
  click(wave, wave.map().pointOf(0.9, 0));
  EXPECT_EQ(control("Patches").property("currentRow"), 2);
  const Curve points = note().amplitude;
  push("Use as Cycle");
  EXPECT_EQ(note().amplitude, points);
  EXPECT_LT(note().cycle.harmonics[1].level, 0.05 * note().cycle.harmonics[0].level);
  push("Export SFZ…", folder() / "set");
  EXPECT_TRUE(exists(folder() / "set/patch-02.sfz") && exists(folder() / "set/patch-02.wav"));
}

TEST_F(Tools, AChangeOfSettingsDoesNotStopAnExportOfGrains) {
  openTool("grains");
  typeInto(control("Clusters"), "3");
  wait();
  // Before the export can end, since its end must come through the event loop.
  QObject::connect(
      tool->findChild<ui::TaskQueue*>(), &ui::TaskQueue::changed, tool,
      [&] { typeInto(control("Clusters"), "2"); }, Qt::SingleShotConnection);
  push("Export WAVs…", folder() / "set");
  EXPECT_TRUE(exists(folder() / "set/patch-02.wav"));
  EXPECT_EQ(control("Patches").property("count"), 2);
}

TEST_F(Tools, AnExportNeverReplacesTheRecordingOfAProjectThatItReads) {
  const Path recording = folder() / "set/dull.wav";
  const std::string before = readFile(recording, 1e6);
  saveProject(folder() / "dull.wavematch", {sineNote(220, 0.5, 1), RecordingLink{recording}});
  openTool("blend");
  chooseNextFile(folder() / "dull.wavematch");
  key("Source", Qt::Key_End);
  QString message;
  onNextDialog("QMessageBox", [&](QWidget& replace) {
    answerNext("OK", &message);
    click(widgetNamed(replace, "Yes"));
  });
  push("Export…", recording);
  EXPECT_TRUE(eventually([&] { return message.contains("dull.wav: this file is an input"); }));
  EXPECT_EQ(readFile(recording, 1e6), before);
}

TEST_F(Tools, SimilarSoundsLeavesTheTargetOut) {
  openTool("similar");
  auto& results = dynamic_cast<QListWidget&>(control("Nearest sounds"));
  EXPECT_EQ(results.count(), 0);
  create_symlink(folder() / "take.wav", folder() / "set/same.wav");
  push("Add Folder…", folder() / "set");
  EXPECT_EQ(results.count(), 2);
  push("Cut the files at their onsets");
  EXPECT_TRUE(results.findItems("same", Qt::MatchStartsWith).isEmpty());
}

TEST_F(Tools, ClosingTheNoteEmptiesEachTool) {
  for (const char* name : {"similar", "resynthesis", "blend", "grains", "descriptors", "shapes"}) {
    openTool(name);
  }
  document().close();
  EXPECT_FALSE(tool->isVisible());
  EXPECT_TRUE(eventually([&] {
    return std::ranges::none_of(window().findChildren<QPushButton*>(), [](const QPushButton* button) {
      return button->isVisible() && button->isEnabled() && button->text().startsWith("▶");
    });
  }));
}

TEST_F(Tools, LongWorkShowsProgressAndCanBeCancelled) {
  EndlessTool endless({&document(), &session().playback(), &window().files()});
  tool = &endless;
  tool->show();
  EXPECT_TRUE(eventually([&] { return tool->findChild<QProgressBar*>()->isVisible(); }));
  QApplication::processEvents();
  push("Cancel");
  EXPECT_TRUE(text("Status").startsWith("Cancelled"));
}

}  // namespace

}  // namespace wavematch::test
