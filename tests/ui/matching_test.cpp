#include <gtest/gtest.h>

#include <QSlider>
#include <QThread>

#include "core/io/audio/wav_writer.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class Matching : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    std::mt19937 random(1);
    open(render(randomNote(random, CurveShape::Linear, 12)));
  }

  void run(const char* key) {
    pressKey(key);
    settle();
  }
};

TEST_F(Matching, AutoMatchIsOneUndoStep) {
  const Note before = note();
  click(widget("Auto-match"));
  EXPECT_GT(measures().match, 35);
  EXPECT_EQ(undoSteps(), 1);
  EXPECT_TRUE(widget("Points").isVisible());
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), before);
}

TEST_F(Matching, EscapeOrAnEditCancelsIt) {
  // A match is over too soon to interrupt reliably, so a task that never ends stands in for it.
  session().tasks().add("Waiting", ui::TaskKind::Edit, [](ui::Job& job) {
    job.start(
        [](Progress& progress) {
          while (!progress.cancelled()) {
            QThread::msleep(1);
          }
          return 0;
        },
        [](int) { FAIL(); });
  });
  run("Esc");
  session().matching().autoMatch();
  waves().addPointAt(0.5);
  settle();
  EXPECT_EQ(undoSteps(), 1);
  EXPECT_EQ(note().frequency.size(), 0);
}

TEST_F(Matching, PressedWhileAFileOpensItMatchesThatFile) {
  writeWav(folder() / "next.wav", shaped(steadyTone(0.5, 330, {0.4}), [](Seconds t) { return 1 - t; }),
           SampleFormat::Float);
  window().files().open(folder() / "next.wav");
  run("M");
  EXPECT_EQ(document().displayName(), "next.wav");
  EXPECT_EQ(document().history().undoText(), "Auto-match");
}

TEST_F(Matching, CorrectingTheOctaveAfterwardsLeavesTheSound) {
  run("M");
  const Note matched = note();
  for (const auto& [away, back] : {std::pair("Ctrl+Down", "Ctrl+Up"), std::pair("Ctrl+Up", "Ctrl+Down")}) {
    run(away);
    EXPECT_NEAR(std::abs(std::log2(note().cycle.frequency / matched.cycle.frequency)), 1, 1e-9);
    EXPECT_GT(matchOf(render(matched).samples, drawnWave().samples), 50);
    run(back);
    EXPECT_EQ(note(), matched);
  }
}

TEST_F(Matching, ItPutsTheCyclesLevelBackToZero) {
  showTab("Layers");
  typeInto(widget("Cycle level"), "-20");
  run("M");
  EXPECT_EQ(widget("Cycle level").property("value"), 0);
  typeInto(widget("Cycle level"), "0");
  EXPECT_GT(measures().match, 35);
}

TEST_F(Matching, ALockedPointStays) {
  doubleClick(waves(), at(0.5, 0.1));
  pressKey("K");
  EXPECT_TRUE(widget("Locked").property("checked").toBool());
  const Point locked = note().amplitude[1];
  run("M");
  EXPECT_TRUE(locked.locked);
  EXPECT_EQ(std::ranges::count(note().amplitude.points(), locked), 1);
}

TEST_F(Matching, OnePartIsFittedOverAMarkedRange) {
  const Note before = note();
  ui::Lane& ruler = lane("Ruler");
  drag(ruler, {ruler.map().xOf(0.3), 5}, {ruler.map().xOf(0.6), 5});
  choose("matchAmplitude");
  EXPECT_EQ(withCurve(note(), CurveId::Amplitude, before.amplitude), before);
  EXPECT_EQ(note().amplitude.countUpTo(0.29), 1);
  EXPECT_GT(note().amplitude.countUpTo(0.61), 5);
}

TEST_F(Matching, AMatchThatWaitsKeepsTheRangeThatItWasAskedFor) {
  session().view().setRange({0.3, 0.4});
  session().matching().autoMatch(MatchParts{.frequency = false, .cycle = false});
  session().view().setRange({0.5, 0.6});
  session().matching().autoMatch(MatchParts{.frequency = false, .cycle = false});
  session().view().setRange({});
  settle();
  EXPECT_EQ(note().amplitude.countUpTo(0.29), 1);
  EXPECT_GT(note().amplitude.countUpTo(0.61), note().amplitude.countUpTo(0.49));
}

TEST_F(Matching, TheSliderIsFollowedLiveAndIsOneUndoStep) {
  run("M");
  const Decibels before = measures().match;
  auto& slider = dynamic_cast<QSlider&>(widget("Points"));
  const QPointF handle((slider.width() - 14) * slider.value() / static_cast<double>(slider.maximum()) + 7,
                       slider.height() / 2.0);
  press(slider, handle);
  moveTo(slider, handle - QPointF(60, 0));
  moveTo(slider, {0, handle.y()});
  ASSERT_TRUE(eventually([&] { return note().amplitude.size() <= 2; }));
  EXPECT_LT(measures().match, before - 10);
  EXPECT_EQ(undoSteps(), 1);
  release(slider, {0, handle.y()});
  ASSERT_TRUE(eventually([&] { return !session().matching().sliding(); }));
  EXPECT_EQ(undoSteps(), 2);
}

TEST_F(Matching, PolishAndTheBestPointHelp) {
  const Decibels start = measures().levelError;
  run("P");
  const Measures polishedOnce = measures();
  EXPECT_LT(polishedOnce.levelError, start);
  EXPECT_EQ(note().amplitude.size() + note().frequency.size(), 2);
  run("B");
  EXPECT_EQ(note().amplitude.size() + note().frequency.size(), 3);
  EXPECT_EQ(document().selection().size(), 1U);
  EXPECT_EQ(undoSteps(), 2);
}

TEST_F(Matching, TheWorstMismatchIsShown) {
  run("M");
  const Insertion added = withPointAt(
      withPointAt(withPointAt(note(), CurveId::Amplitude, 0.69).note, CurveId::Amplitude, 0.71).note,
      CurveId::Amplitude, 0.7);
  document().edit("Spoil", withPointValue(added.note, added.point, 3));
  run("W");
  EXPECT_TRUE(view().visible().contains(0.7));
  EXPECT_LT(view().visible().length(), 0.15);
}

TEST_F(Matching, ItSaysWhenOneCycleCannotDescribeTheNote) {
  open(mixed(mixed(steadyTone(1, 200, {0.2}), steadyTone(1, 403, {0.2})),
             mixed(steadyTone(1, 611, {0.2}), steadyTone(1, 807, {0.2}))));
  run("M");
  EXPECT_TRUE(textOf("Notice").startsWith("One cycle cannot describe"));
}

}  // namespace
}  // namespace wavematch::test
