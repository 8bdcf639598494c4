#include <gtest/gtest.h>

#include <QSettings>
#include <QStatusBar>

#include "core/model/cycle_course.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/changing_notes.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::test {
namespace {

class CycleStripTest : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    open(dullingString(1.2));
    pressKey("T");
    sweepThrough(waves(), {0, 1.2});
    pressKey("A");
  }

  QPointF inStrip(Seconds time) { return {at(time, 0).x(), waves().cycleStrip().area().center().y()}; }
  void addAt(Seconds time) {
    doubleClick(waves(), inStrip(time));
    settle();
  }
  QPointF handle(Index index) { return waves().handleOf({CurveId::Cycle, index}); }
  const CyclePoints& points() { return note().cyclePoints; }
  /// Of the fourth harmonic against the first.
  static Decibels brightnessOf(const Harmonics& wave) {
    return decibelsOfGain(wave[3].level / wave[0].level);
  }
  static Decibels recordedBrightnessAt(Seconds time) { return -12.04 - 18 * time; }

  void dragBar(int harmonic, Decibels step) {
    auto& bars = dynamic_cast<ui::GesturePlot&>(widget("Harmonic levels"));
    drag(bars, bars.map().pointOf(harmonic, -40), bars.map().pointOf(harmonic, -40 + step), Qt::AltModifier);
    settle();
  }
};

TEST_F(CycleStripTest, OneCycleSaysThatItDropsThePoints) {
  addAt(0.9);
  const Note pointed = note();
  showTab("Cycle");
  click(widget("One Cycle"));
  settle();
  EXPECT_TRUE(points().empty());
  EXPECT_TRUE(window().statusBar()->currentMessage().contains("one cycle again"));
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), pointed);
}

TEST_F(CycleStripTest, ADoubleClickMakesTheMarkTheFirstOfSeveralInOneStep) {
  const Note before = note();
  const Decibels error = measures().toneError;
  const int steps = undoSteps();
  addAt(1.1);
  ASSERT_EQ(points().size(), 2);
  EXPECT_EQ(points()[0].time, before.cycle.sourceTime);
  EXPECT_NEAR(brightnessOf(points()[1].harmonics), recordedBrightnessAt(1.1), 0.5);
  EXPECT_EQ(document().selection(), (PointIds{{CurveId::Cycle, 1}}));
  EXPECT_EQ(textOf("Recorded period"), "Cycle point 2, at 1.10 s");
  EXPECT_LT(measures().toneError, 0.6 * error);
  EXPECT_LT(largestDifference(drawnWave().samples, render(note()).samples), 1e-5);
  EXPECT_EQ(undoSteps(), steps + 1);
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), before);
}

TEST_F(CycleStripTest, ADragIsHeardAsItGoesAndTakesTheRecordingUnlessAltCarriesTheWave) {
  addAt(1.1);
  const int steps = undoSteps();
  press(waves(), handle(1));
  moveTo(waves(), inStrip(0.8));
  EXPECT_NEAR(brightnessOf(document().playedNote().cyclePoints[1].harmonics), recordedBrightnessAt(0.8), 0.5);
  release(waves(), inStrip(0.8));
  EXPECT_EQ(undoSteps(), steps + 1);
  drag(waves(), handle(1), inStrip(1.1), Qt::AltModifier);
  EXPECT_NEAR(points()[1].time, 1.1, 0.005);
  EXPECT_NEAR(brightnessOf(points()[1].harmonics), recordedBrightnessAt(0.8), 0.5);
}

TEST_F(CycleStripTest, ADraggedPointStopsWhereItsNeighbourCanStillBeSeen) {
  addAt(1.1);
  drag(waves(), handle(1), inStrip(0));
  EXPECT_NEAR(handle(1).x() - handle(0).x(), 10, 1);
}

TEST_F(CycleStripTest, ABarChangesTheSelectedPointAloneAndItsWaveSurvivesADrag) {
  addAt(1.1);
  const CyclePoint first = points()[0];
  dragBar(4, 15);
  const Decibels raised = brightnessOf(points()[1].harmonics);
  EXPECT_NEAR(raised, recordedBrightnessAt(1.1) + 15, 1);
  EXPECT_EQ(points()[0], first);
  drag(waves(), handle(1), inStrip(0.9));
  EXPECT_NEAR(brightnessOf(points()[1].harmonics), raised, 1e-9);
}

TEST_F(CycleStripTest, BetweenPointsTheTabShowsWhatSoundsAndABarAddsAPointThere) {
  addAt(1.1);
  click(lane("Ruler"), QPointF(at(0.9, 0).x(), 4));
  ASSERT_TRUE(eventually([&] { return textOf("Recorded period") == "What sounds at 0.90 s"; }));
  const Decibels sounding = brightnessOf(soundingCycleAt(note(), 0.9));
  const int steps = undoSteps();
  dragBar(4, -10);
  ASSERT_EQ(points().size(), 3);
  EXPECT_NEAR(brightnessOf(points()[1].harmonics), sounding - 10, 1);
  EXPECT_EQ(undoSteps(), steps + 1);
}

TEST_F(CycleStripTest, KeysAddLockCopyAndRemoveAPointAlsoInAnotherNote) {
  click(lane("Ruler"), QPointF(at(1, 0).x(), 4));
  pressKey("Y");
  pressKey("K");
  ASSERT_TRUE(points().size() == 2 && points()[1].locked);
  const CyclePoint locked = points()[1];
  pressKey("Ctrl+C");
  pressKey("M");
  settle();
  EXPECT_EQ(std::ranges::count(points().points(), locked), 1);

  answerNext("Discard");
  open(steadyTone(1.5, 330, sawLevels(8)));
  pressKey("Ctrl+V");
  ASSERT_EQ(points().size(), 2);
  EXPECT_NEAR(brightnessOf(soundingCycleAt(note(), locked.time)), brightnessOf(locked.harmonics), 1e-6);
  pressKey("Del");
  EXPECT_NEAR(brightnessOf(soundingCycleAt(note(), locked.time)), -12.04, 0.1);
}

TEST_F(CycleStripTest, OneCycleIsTheDefaultAndThePoorMatchOffersAFewFirst) {
  pressKey("M");
  settle();
  EXPECT_TRUE(points().empty());
  EXPECT_TRUE(textOf("Notice").contains("The tone differs most from")) << textOf("Notice").toStdString();
  EXPECT_LT(widget("Use a Few Cycles").x(), widget("Add Overtones").x());
  click(widget("Use a Few Cycles"));
  settle();
  EXPECT_GE(points().size(), 2);
  EXPECT_LT(measures().toneError, 1);
  EXPECT_EQ(textOf("Likeness"), "Sounds very alike");
  EXPECT_THROW(widget("Notice"), std::exception);

  pickItem(widget("How far"), "One cycle");
  choose("autoMatch");
  EXPECT_TRUE(points().empty());
}

TEST(HowFar, IsRememberedAlsoFromAnOlderVersion) {
  QSettings().setValue("match/depth", 2);
  {
    Editor editor;
    EXPECT_EQ(editor.session().matching().depth(), ui::Depth::Everything);
    editor.open(steadyTone(0.3, 220, {0.5}));
    editor.showTab("Match");
    pickItem(editor.widget("How far"), "A few cycles");
    editor.window().close();
  }
  EXPECT_EQ(Editor().session().matching().depth(), ui::Depth::FewCycles);
}

}  // namespace
}  // namespace wavematch::test
