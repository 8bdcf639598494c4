#include <gtest/gtest.h>

#include <QClipboard>
#include <QStatusBar>

#include "core/model/edits/group_edits.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

using Grip = ui::SelectionFrame::Grip;

/// Two seconds at 220 Hz with a vibrato of 20 cents, falling by 30 dB a second.
class Shaping : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    open(shaped(harmonicTone(2, vibratoCycles(220, 20), sawLevels(6)),
                [](Seconds t) { return gainOfDecibels(-30 * t); }));
  }

  double crest() { return extentOf(note().cycle.harmonics).high; }
  Decibels levelAt(Seconds time) { return decibelsOfGain(crest() * note().amplitude.valueAt(time)); }
  QPointF handle(Index index) { return waves().handleOf({CurveId::Amplitude, index}).toPoint(); }
  void put(Seconds time, double value) {
    press(waves(), at(time, value), Qt::AltModifier, Qt::RightButton);
    release(waves(), at(time, value), Qt::RightButton);
  }
  void traceWhole(ui::Lane& over) {
    pressKey("T");
    drag(over, {over.map().xOf(0), 30}, {over.map().xOf(2), 30});
    settle();
  }
  static Cents depthOf(const Note& of, TimeRange times) {
    Extent pitches;
    for (int i = 0; i <= 200; ++i) {
      const auto pitch = static_cast<float>(of.pitchAt(std::lerp(times.start, times.end, i / 200.0)));
      pitches.include({pitch, pitch});
    }
    return centsBetween(pitches.low, pitches.high) / 2;
  }
  /// Three points at 0.5, 0.7 and 0.9 s.
  void selectThree() {
    put(0.5, 0.1);
    put(0.7, 0.3);
    put(0.9, 0.2);
    drag(waves(), at(0.4, 0.4), at(1, 0.05));
    ASSERT_EQ(document().selection().size(), 3);
  }
};

TEST_F(Shaping, InDecibelsADecayIsStraightAndAPointGoesDownToMinusEighty) {
  click(widget("dB"));
  const auto heightAt = [&](Seconds time) { return at(time, 0.5 * gainOfDecibels(-30 * time)).y(); };
  EXPECT_NEAR(heightAt(1), (heightAt(0) + heightAt(2)) / 2, 1e-6);
  EXPECT_GT(heightAt(2) - heightAt(0), 100);

  drag(waves(), handle(1), at(2, gainOfDecibels(-80)), Qt::AltModifier);
  EXPECT_NEAR(levelAt(2), -80, 0.6);
  drag(waves(), handle(1), at(2, 0) + QPointF(0, 20), Qt::AltModifier);
  EXPECT_EQ(note().amplitude[1].value, 0);
  drag(waves(), handle(1), at(2, gainOfDecibels(-40)), Qt::AltModifier);
  EXPECT_NEAR(levelAt(2), -40, 0.6);
  pressKey("D");
  EXPECT_FALSE(view().decibels());
}

TEST_F(Shaping, InDecibelsSelectedPointsKeepTheirRatio) {
  pressKey("D");
  put(0.5, 0.1);
  put(1, 0.01);
  const Decibels apart = levelAt(0.5) - levelAt(1);
  const double before = note().amplitude[1].value;
  click(waves(), handle(1), Qt::ControlModifier);
  drag(waves(), handle(1), handle(1) + QPointF(0, 20), Qt::AltModifier);
  EXPECT_LT(note().amplitude[1].value, before / 2);
  EXPECT_NEAR(decibelsOfGain(note().amplitude[1].value / note().amplitude[2].value), apart, 1);
}

TEST_F(Shaping, TheRightButtonPutsAPointAtThePointerAndDragsItInOneStep) {
  const QPointF place = at(1, 0.3).toPoint();
  press(waves(), place, {}, Qt::RightButton);
  EXPECT_EQ(handle(1), place);
  moveTo(waves(), place + QPointF(40, 15));
  release(waves(), place + QPointF(40, 15), Qt::RightButton);
  EXPECT_EQ(handle(1), place + QPointF(40, 15));
  EXPECT_EQ(undoSteps(), 1);

  put(0.5, -0.2);
  EXPECT_NEAR(crest() * note().amplitude[1].value, 0.2, 0.005);

  press(waves(), at(1.5, 0.2), {}, Qt::RightButton);
  pressKey("Esc");
  release(waves(), at(1.5, 0.2), Qt::RightButton);
  EXPECT_EQ(note().amplitude.size(), 4);
}

TEST_F(Shaping, ADoubleClickThatGoesOnAsADragDoesTheSame) {
  const QPointF place = at(1, 0.3).toPoint();
  doubleClickAndDrag(waves(), place, place + QPointF(30, 10));
  ASSERT_EQ(note().amplitude.size(), 3);
  EXPECT_EQ(handle(1), place + QPointF(30, 10));
  EXPECT_EQ(undoSteps(), 1);

  // A mouse that only shakes leaves a plain double-click.
  const Signal before = render(note());
  const QPointF onCurve = (handle(0) + handle(1)) / 2;
  doubleClickAndDrag(waves(), onCurve, onCurve + QPointF(2, 1));
  EXPECT_EQ(note().amplitude.size(), 4);
  EXPECT_LT(largestDifference(render(note()).samples, before.samples), 1e-6);
}

TEST_F(Shaping, PointsThatLieOnOneAnotherAreEachPickedAndDragged) {
  std::vector<Point> points{{0, 0.1}, {1, 0.2}, {1.0004, 0.2}, {1.0008, 0.2}, {2, 0.1}};
  document().edit("Crowd", withCurve(note(), CurveId::Amplitude, Curve(points)));
  PointIds picked;
  for (int i = 0; i < 3; ++i) {
    click(waves(), handle(2));
    picked.insert(*document().selection().begin());
  }
  EXPECT_EQ(picked.size(), 3);
  const Index last = document().selection().begin()->index;
  drag(waves(), handle(2), handle(2) - QPointF(0, 30), Qt::AltModifier);
  for (Index i = 1; i <= 3; ++i) {
    EXPECT_EQ(note().amplitude[i].value > 0.2, i == last);
  }
}

TEST_F(Shaping, AStraightStrokeLaysTwoPointsAndEscapeNone) {
  pressKey("T");
  stroke(waves(), QPolygonF({at(0.5, 0.3), at(0.8, 0.2), at(1.1, 0.1)}), Qt::AltModifier);
  settle();
  ASSERT_EQ(note().amplitude.countUpTo(1.11) - note().amplitude.countUpTo(0.49), 2);
  EXPECT_NEAR(crest() * note().amplitude.valueAt(0.8), 0.2, 0.005);
  EXPECT_EQ(undoSteps(), 1);

  press(waves(), at(0.2, 0.3));
  moveTo(waves(), at(1.8, 0.3));
  pressKey("Esc");
  release(waves(), at(1.8, 0.3));
  settle();
  EXPECT_EQ(undoSteps(), 1);
}

TEST_F(Shaping, AStrokeEndsWithItsNote) {
  pressKey("T");
  press(waves(), at(0.2, 0.3));
  moveTo(waves(), at(1.8, 0.3), Qt::AltModifier);
  open(steadyTone(0.5, 330, sawLevels(4)));
  release(waves(), at(0.4, 0.3));
  settle();
  EXPECT_EQ(undoSteps(), 0);
}

TEST_F(Shaping, AStrokeMayRunBackwardAndBelowTheZeroLine) {
  pressKey("T");
  stroke(waves(), QPolygonF({at(1.5, -0.1), at(0.5, -0.2)}), Qt::AltModifier);
  settle();
  EXPECT_NEAR(extentOf(note().cycle.harmonics).low * note().amplitude.valueAt(1), -0.15, 0.005);
}

TEST_F(Shaping, AStrokeInThePitchLaneFollowsTheHandOrWithSnapTheVibrato) {
  ui::Lane& pitch = lane("Pitch lane");
  pressKey("T");
  stroke(pitch, QPolygonF({pitch.map().pointOf(0.5, -15), pitch.map().pointOf(1.5, 15)}), Qt::AltModifier);
  settle();
  for (const Seconds time : {0.7, 1.0, 1.3}) {
    EXPECT_NEAR(centsBetween(note().cycle.frequency, note().pitchAt(time)), 30 * (time - 1), 1.5);
  }
  EXPECT_LE(note().frequency.size(), 6);

  traceWhole(pitch);
  EXPECT_NEAR(depthOf(note(), {0.1, 1}), 20, 2);
  EXPECT_LT(session().measures().pitchGap()->mean, 1);
}

TEST_F(Shaping, TheFramesGripsScaleAndStretchASelection) {
  selectThree();
  const Curve before = note().amplitude;
  const QPointF top = waves().selectionFrame()->placeOf(Grip::Top);
  drag(waves(), top, top + (at(0, 0.15) - at(0, 0.3)));
  for (Index i = 1; i <= 3; ++i) {
    EXPECT_NEAR(note().amplitude[i].value / before[i].value, 0.5, 0.02);
  }
  EXPECT_EQ(note().amplitude[0], before[0]);

  const QPointF right = waves().selectionFrame()->placeOf(Grip::Right);
  drag(waves(), right, right + (at(1.3, 0) - at(0.9, 0)));
  EXPECT_EQ(note().amplitude[1].time, before[1].time);
  EXPECT_NEAR(note().amplitude[2].time, 0.9, 0.01);
  EXPECT_NEAR(note().amplitude[3].time, 1.3, 0.01);
  EXPECT_EQ(document().selection().size(), 3);
}

TEST_F(Shaping, KeysDeepenAVibratoAndThinItsPoints) {
  traceWhole(lane("Pitch lane"));
  pressKey("R");
  pressKey("Ctrl+A");
  const Cents depth = depthOf(note(), {0.1, 1});
  for (int i = 0; i < 6; ++i) {
    pressKey("G");
  }
  EXPECT_NEAR(depthOf(note(), {0.1, 1}) / depth, 2, 0.1);
  EXPECT_EQ(undoSteps(), 2);

  const Index count = note().frequency.size();
  pressKey("Shift+T");
  EXPECT_EQ(note().frequency.size(), count - count / 3);
  EXPECT_EQ(std::ssize(document().selection()), note().frequency.size());
}

TEST_F(Shaping, PointsArePastedAtTheCursor) {
  selectThree();
  const Curve before = note().amplitude;
  pressKey("Ctrl+C");
  click(lane("Ruler"), QPointF(at(1.2, 0).x(), 4));
  pressKey("Ctrl+V");
  ASSERT_EQ(note().amplitude.size(), 8);
  EXPECT_EQ(document().selection().begin()->index, 4);
  for (Index i = 0; i < 3; ++i) {
    EXPECT_NEAR(note().amplitude[4 + i].time, view().cursor() + before[1 + i].time - before[1].time, 1e-9);
    EXPECT_EQ(note().amplitude[4 + i].value, before[1 + i].value);
  }
  pressKey("Ctrl+X");
  EXPECT_EQ(note().amplitude, before);
}

TEST_F(Shaping, AVibratoIsPastedIntoAnotherWindowAtItsPitch) {
  traceWhole(lane("Pitch lane"));
  pressKey("R");
  pressKey("Ctrl+A");
  pressKey("Ctrl+C");
  Editor other;
  other.open(steadyTone(1.5, 330, sawLevels(4)));
  activate(other.window());
  pressKey("Ctrl+V");
  EXPECT_NEAR(depthOf(other.note(), {0.1, 1}), depthOf(note(), {0.1, 1}), 0.1);
  EXPECT_NEAR(other.note().pitchAt(0.5) / note().pitchAt(0.5),
              other.note().cycle.frequency / note().cycle.frequency, 1e-3);
  EXPECT_LE(other.note().frequency.points().back().time, 1.5);
}

TEST_F(Shaping, PastingOtherTextSaysSoAndChangesNothing) {
  QGuiApplication::clipboard()->setText("a shopping list");
  pressKey("Ctrl+V");
  EXPECT_EQ(undoSteps(), 0);
  EXPECT_TRUE(window().statusBar()->currentMessage().contains("no points"));
}

TEST_F(Shaping, GoingBackToTheKeptVersionUndoesACorrectionOfThePitch) {
  const auto analysed = document().recording();
  pressKey("Shift+X");
  choose("octaveDown");
  choose("restoreKept");
  EXPECT_EQ(document().recording(), analysed);
}

TEST_F(Shaping, TheKeptVersionIsSeenAndMeasuredUntilTheNextEdit) {
  const Note flat = note();
  const Decibels flatError = measures().levelError;
  pressKey("X");
  traceWhole(waves());
  const Note traced = note();
  ASSERT_LT(measures().levelError, 0.5);

  pressKey("X");
  EXPECT_EQ(measures().levelError, flatError);
  EXPECT_LT(largestDifference(drawnWave().samples, render(flat).samples), 1e-6);
  EXPECT_EQ(note(), traced);
  pressKey("X");
  EXPECT_LT(measures().levelError, 0.5);

  pressKey("X");
  put(1, 0.3);
  EXPECT_FALSE(document().hearsKept());
  choose("restoreKept");
  EXPECT_EQ(note(), flat);
  pressKey("Ctrl+Z");
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), traced);
}

}  // namespace
}  // namespace wavematch::test
