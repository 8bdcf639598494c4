#include <gtest/gtest.h>

#include "core/io/audio/wav_writer.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

constexpr CurveId kAmplitude = CurveId::Amplitude;

/// A fading 200 Hz tone that bends up by 20 cents half way.
class Editing : public testing::Test, public Editor {
 protected:
  static Cycles cyclesAt(Seconds time) {
    return 200 * (time + std::max(0.0, time - 0.5) * (ratioOfCents(20) - 1));
  }

  void SetUp() override {
    open(shaped(harmonicTone(1, cyclesAt, sawLevels(6)), [](Seconds t) { return 1 - 0.8 * t; }));
  }

  QPointF handle(CurveId curve, Index index) { return waves().handleOf({curve, index}).toPoint(); }
  Seconds pixel() { return 1 / waves().map().xScale(); }
};

TEST_F(Editing, ARecordingOpensWithItsPitchAndAPointAtEachEnd) {
  EXPECT_TRUE(textOf("Pitch").startsWith("G3 +4"));
  EXPECT_EQ(note().amplitude.size(), 2);
  EXPECT_FALSE(document().modified());
  EXPECT_NEAR(measures().match, compare(*document().recording(), render(note())).match, 1e-6);
  doubleClick(waves(), at(0.5, 0.1));
  settle();
  EXPECT_TRUE(textOf("Match").endsWith(" dB"));
}

TEST_F(Editing, ADoubleClickOnTheCurveAddsEitherKindWithoutChangingTheSound) {
  const Signal before = render(note());
  doubleClick(waves(), {at(0.3, 0).x(), handle(kAmplitude, 0).y()});
  click(widget("Frequency"));
  doubleClick(waves(), at(0.6, 0.1));
  ASSERT_EQ(note().amplitude.size(), 3);
  ASSERT_EQ(note().frequency.size(), 2);
  EXPECT_NEAR(note().amplitude[1].time, 0.3, pixel());
  EXPECT_EQ(note().frequency[0].time, note().cycle.sourceTime);
  EXPECT_NEAR(note().frequency[1].time, 0.6, pixel());
  EXPECT_LT(largestDifference(render(note()).samples, before.samples), 1e-6);
  EXPECT_EQ(undoSteps(), 2);
}

TEST_F(Editing, AHandleFollowsThePointerOnTheCrestAndADragIsOneUndoStep) {
  const Note before = note();
  const QPointF target = handle(kAmplitude, 0) + QPointF(60, 50);
  drag(waves(), handle(kAmplitude, 0), target, Qt::AltModifier);
  EXPECT_EQ(handle(kAmplitude, 0), target);
  const float crest = session().waves().tiles().extent(Wave::Synthetic, {0, 1000}).high;
  EXPECT_NEAR(at(0, crest).y(), target.y(), 1.5);

  const Note after = note();
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), before);
  EXPECT_FALSE(document().modified());
  pressKey("Ctrl+Shift+Z");
  EXPECT_EQ(note(), after);
  pressKey("Ctrl+Z");
  pressKey("Ctrl+Y");
  EXPECT_EQ(note(), after);
}

TEST_F(Editing, ShiftMovesATenthAsFar) {
  const QPointF start = handle(kAmplitude, 0);
  drag(waves(), start, start + QPointF(200, 100), Qt::ShiftModifier);
  EXPECT_EQ(handle(kAmplitude, 0), start + QPointF(20, 10));
}

TEST_F(Editing, EscapeOrUndoInMidDragCancelsIt) {
  doubleClick(waves(), at(0.5, 0.1));
  const Note before = note();
  const QPointF start = handle(kAmplitude, 1);
  for (const char* key : {"Esc", "Ctrl+Z"}) {
    press(waves(), start);
    moveTo(waves(), start + QPointF(30, 40));
    EXPECT_NE(note(), before);
    pressKey(key);
    moveTo(waves(), start + QPointF(50, 50));
    release(waves(), start + QPointF(50, 50));
  }
  EXPECT_EQ(undoSteps(), 0);
  pressKey("Ctrl+Y");
  EXPECT_EQ(note(), before);
}

TEST_F(Editing, PointsStopAtTheirNeighbours) {
  doubleClick(waves(), at(0.3, 0.1));
  doubleClick(waves(), at(0.6, 0.1));
  drag(waves(), handle(kAmplitude, 1), at(0.9, 0.2));
  ASSERT_EQ(note().amplitude.size(), 4);
  EXPECT_NEAR(note().amplitude[2].time - note().amplitude[1].time, 1.0 / 44100, 1e-9);
}

TEST_F(Editing, AmplitudeSnapsToTheRecordingsLevelUnlessSnapIsOff) {
  const double wanted =
      (1 - 0.8 * 0.25) * rmsOf(steadyTone(1, 200, sawLevels(6)).samples) / rmsOf(note().cycle.harmonics);
  const QPointF near = at(0.25, wanted * extentOf(note().cycle.harmonics).high) + QPointF(0, 9);
  drag(waves(), handle(kAmplitude, 0), near);
  EXPECT_NEAR(note().amplitude[0].value / wanted, 1, 0.005);
  pressKey("Ctrl+Z");
  pressKey("S");
  drag(waves(), handle(kAmplitude, 0), near);
  EXPECT_LT(note().amplitude[0].value / wanted, 0.97);
}

TEST_F(Editing, PullingTheWaveAddsAPointThatFollowsThePointer) {
  pressKey("R");
  view().setVisible({0.7, 0.73});
  const Cycles pinned = note().cyclesAt(0.71);
  drag(waves(), at(0.71, 0.02), at(0.712, 0.02), Qt::AltModifier);
  ASSERT_EQ(note().frequency.size(), 2);
  EXPECT_EQ(note().frequency[0].time, note().cycle.sourceTime);
  EXPECT_NEAR(note().frequency[1].time, 0.712, pixel());
  EXPECT_NEAR(note().frequency[1].value, pinned, 200 * pixel());
  EXPECT_EQ(undoSteps(), 1);
}

TEST_F(Editing, AFewSnappedPullsAndDragsMakeACloseMatch) {
  choose("straightAmplitude");
  const double crest = extentOf(note().cycle.harmonics).high * 0.26 / rmsOf(note().cycle.harmonics);
  drag(waves(), handle(kAmplitude, 0), at(0, crest));
  drag(waves(), handle(kAmplitude, 1), at(1, 0.2 * crest));
  pressKey("R");
  for (const Seconds time : {0.02, 0.5, 0.98}) {
    drag(waves(), at(time, 0.02), at(time, 0.02));
  }
  EXPECT_GT(measures().match, 22);
}

TEST_F(Editing, DraggingInThePitchLaneRetunesOneStretch) {
  ui::Lane& pitch = lane("Pitch lane");
  const Hertz before = note().cycle.frequency;
  doubleClick(pitch, pitch.map().pointOf(0.5, 0));
  drag(pitch, pitch.map().pointOf(0.2, 0), pitch.map().pointOf(0.2, 10), Qt::AltModifier);
  EXPECT_NEAR(centsBetween(before, note().pitchAt(0.2)), 10, 0.7);
  EXPECT_NEAR(note().pitchAt(0.8), before, 1e-9);
  EXPECT_NEAR(note().frequency[1].time, 0.5, pixel());
}

TEST_F(Editing, PointsAreSelectedNudgedAndRemoved) {
  for (const Seconds time : {0.2, 0.4, 0.6}) {
    doubleClick(waves(), at(time, 0.1));
  }
  drag(waves(), handle(kAmplitude, 1) - QPointF(20, 20), handle(kAmplitude, 2) + QPointF(20, 20));
  EXPECT_EQ(document().selection(), (PointIds{{kAmplitude, 1}, {kAmplitude, 2}}));
  click(waves(), handle(kAmplitude, 2), Qt::ControlModifier);
  click(waves(), handle(kAmplitude, 3), Qt::ControlModifier);
  EXPECT_EQ(document().selection(), (PointIds{{kAmplitude, 1}, {kAmplitude, 3}}));

  const QPointF start = handle(kAmplitude, 3);
  for (const char* key : {"Right", "Right", "Up"}) {
    pressKey(key);
  }
  EXPECT_EQ(handle(kAmplitude, 3), start + QPointF(4, -2));
  EXPECT_EQ(undoSteps(), 4);
  pressKey("Del");
  EXPECT_EQ(note().amplitude.size(), 3);
  pressKey("Ctrl+A");
  pressKey("Del");
  EXPECT_EQ(note().amplitude.size(), 1);
}

TEST_F(Editing, TheKeyboardAloneAddsSelectsAndLeavesTheLane) {
  pressKey(".");
  pressKey("Ins");
  EXPECT_EQ(document().selection(), (PointIds{{kAmplitude, 1}}));
  pressKey("Shift+Tab");
  EXPECT_EQ(document().selection(), (PointIds{{kAmplitude, 0}}));
  pressKey("Tab");
  pressKey("Tab");
  EXPECT_EQ(document().selection(), (PointIds{{kAmplitude, 2}}));
  pressKey("Tab");
  EXPECT_FALSE(waves().hasFocus());
}

TEST_F(Editing, TheSidePanelTakesExactValues) {
  click(waves(), handle(kAmplitude, 1));
  typeInto(widget("Point time"), "0,75");
  typeInto(widget("Point value"), "0.125x");
  EXPECT_EQ(note().amplitude[1].time, 0.75);
  EXPECT_DOUBLE_EQ(note().amplitude[1].value, 0.125);
  EXPECT_TRUE(waves().hasFocus());
}

TEST_F(Editing, CurvesCanBeSmoothAndTheLowerOneSeparate) {
  choose("smoothAmplitude");
  choose("lowerCurve");
  doubleClick(waves(), at(0.5, -0.3));
  drag(waves(), handle(CurveId::LowerAmplitude, 1), at(0.5, 0.1));
  EXPECT_EQ(note().amplitude.size(), 2);
  EXPECT_EQ(note().lowerAmplitude->shape(), CurveShape::Smooth);
  EXPECT_GT(session().waves().tiles().extent(Wave::Synthetic, {21900, 22200}).low, -0.002);
}

TEST_F(Editing, TheCycleIsTakenFromItsMarkOrAFile) {
  drag(waves(), waves().cycleStrip().markTab().center(), {at(0.8, 0).x(), 5});
  EXPECT_NEAR(*note().cycle.sourceTime, 0.8, 0.02);
  writeWav(folder() / "sine.wav", {periodOf({{0.1, 0}}, 600), 44100}, SampleFormat::Float);
  const double loudness = rmsOf(note().cycle.harmonics);
  chooseNextFile(folder() / "sine.wav");
  click(widget("Load"));
  settle();
  EXPECT_NEAR(note().cycle.harmonics[0].level, loudness * std::numbers::sqrt2, 1e-4);
  EXPECT_TRUE(waves().cycleStrip().markTab().isNull());
}

TEST_F(Editing, AHarmonicsBarIsDragged) {
  auto& bars = dynamic_cast<ui::Plot&>(widget("Harmonic levels"));
  const Harmonics before = note().cycle.harmonics;
  drag(bars, bars.map().pointOf(3, -30), bars.map().pointOf(3, -42));
  EXPECT_NEAR(decibelsOfGain(note().cycle.harmonics[2].level / before[2].level), -12, 0.5);
  EXPECT_EQ(note().cycle.harmonics[1], before[1]);
}

TEST_F(Editing, TheOctaveIsCorrectedByKeyOrByName) {
  const Note before = note();
  pressKey("Ctrl+Down");
  settle();
  EXPECT_DOUBLE_EQ(note().cycle.frequency, before.cycle.frequency / 2);
  EXPECT_LT(note().cycle.harmonics[0].level, 0.01);
  EXPECT_GT(matchOf(render(before).samples, render(note()).samples), 30);
  typeInto(widget("Cycle pitch"), "g3");
  settle();
  EXPECT_NEAR(note().cycle.frequency, 201, 1);  // A name gives the key, and the note keeps its tuning.
  EXPECT_EQ(note().namedKey, 55);
  typeInto(widget("Cycle pitch"), "196");
  settle();
  EXPECT_EQ(note().cycle.frequency, 196);
  pressKey("Ctrl+Z");
  pressKey("Ctrl+Z");
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), before);
  EXPECT_NEAR(document().recording()->pitch, 201, 1);
}

}  // namespace
}  // namespace wavematch::test
