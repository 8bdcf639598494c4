#include <gtest/gtest.h>

#include <QStatusBar>

#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

/// A fading tone of 200 Hz.
class SafeEditing : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    open(shaped(steadyTone(1, 200, sawLevels(6)), [](Seconds t) { return 1 - 0.8 * t; }));
  }

  QPointF square(Index index) { return waves().handleOf({CurveId::Amplitude, index}); }
  double peak() { return peakOf(render(note()).samples); }
  bool warnsOfClipping() {
    settle();
    return std::ranges::any_of(window().findChildren<QLabel*>(), [](const QLabel* label) {
      return label->isVisible() && label->text().startsWith("The note clips");
    });
  }
  ui::Lane& pitchLane() { return lane("Pitch lane"); }
  Cents pitchSpan() { return pitchLane().map().y.high - pitchLane().map().y.low; }
};

TEST_F(SafeEditing, ADoubleClickPutsThePointAtThePointerUnlessThatIsOnTheCurve) {
  pressKey("S");
  const QPointF place = at(0.3, 0.1).toPoint();
  doubleClick(waves(), place);
  EXPECT_NEAR(square(1).y(), place.y(), 0.5);
  EXPECT_EQ(undoSteps(), 1);

  const Note before = note();
  const QPointF onCurve = (square(1) + square(2)) / 2 + QPointF(0, 2);
  doubleClick(waves(), onCurve);
  ASSERT_EQ(note().amplitude.size(), 4);
  EXPECT_LT(largestDifference(render(note()).samples, render(before).samples), 1e-6);
}

TEST_F(SafeEditing, NoDragOrKeyTakesAPointPastTheLanesEdge) {
  for (const char* keys : {"S", "D", "V"}) {
    pressKey(keys);
    const Note before = note();
    const double edge = waves().syntheticMap().valueAtY(waves().syntheticMap().area.top());
    const auto expectAtEdgeAndUndo = [&](const char* gesture) {
      EXPECT_NEAR(peak() / edge, 1, 0.05) << gesture << " after " << keys;
      pressKey("Ctrl+Z");
      ASSERT_EQ(note(), before);
    };
    const QPointF far(square(0).x() + 5, -170);
    drag(waves(), square(0), far);
    expectAtEdgeAndUndo("A drag");
    drag(waves(), at(0.5, 0.1), far + QPointF(300, 0), {}, Qt::RightButton);
    expectAtEdgeAndUndo("The right button");
    pressKey("Ctrl+A");
    drag(waves(), waves().selectionFrame()->placeOf(ui::SelectionFrame::Grip::Top), far);
    expectAtEdgeAndUndo("The frame");
    for (int i = 0; i < 400; ++i) {
      pressKey("Up");
    }
    expectAtEdgeAndUndo("The arrow key");
    document().select({});
  }
}

TEST_F(SafeEditing, AQuietPointTakesNoLoudOnePastTheEdge) {
  pressKey("D");
  click(waves(), square(1));
  typeInto(widget("Point value"), "-60 dB");
  pressKey("Ctrl+A");
  drag(waves(), square(1), {square(1).x(), 0}, Qt::AltModifier);
  EXPECT_NEAR(peak() / waves().map().valueAtY(waves().map().area.top()), 1, 0.05);
}

TEST_F(SafeEditing, AnEditThatClipsSaysSoAndOffersToTurnItDown) {
  EXPECT_FALSE(warnsOfClipping());
  click(waves(), square(0));
  typeInto(widget("Point value"), "+6 dB");
  ASSERT_TRUE(warnsOfClipping());
  EXPECT_EQ(textOf("Clipping notice"), "The note clips: its peak is 6.0 dB over full scale.");
  click(widget("Turn It Down"));
  EXPECT_FALSE(warnsOfClipping());
  EXPECT_NEAR(peak(), 0.966, 0.001);
  pressKey("Ctrl+Z");
  EXPECT_TRUE(warnsOfClipping());

  click(widget("Dismiss"));
  typeInto(widget("Point value"), "3");
  EXPECT_FALSE(warnsOfClipping());
  typeInto(widget("Point value"), "9");
  EXPECT_TRUE(warnsOfClipping());
}

TEST_F(SafeEditing, AGainIsShownAndTakenInDecibelsAndNonsenseIsRefused) {
  click(waves(), square(1));
  typeInto(widget("Point value"), "-6 dB");
  EXPECT_NEAR(note().amplitude[1].value, 0.5012, 1e-4);
  EXPECT_EQ(textOf("Point value"), "−6.00 dB");
  const Note before = note();
  typeInto(widget("Point value"), "6 Hz");
  EXPECT_TRUE(window().statusBar()->currentMessage().contains("“6 Hz” was not taken"));
  EXPECT_EQ(textOf("Point value"), "−6.00 dB");
  EXPECT_TRUE(widget("Point value").hasFocus());
  typeInto(widget("Point time"), "half");
  EXPECT_EQ(note(), before);
  typeInto(widget("Point time"), "750 ms");
  EXPECT_NEAR(note().amplitude[1].time, 0.75, 1e-9);
  widget("Point value").setFocus();
  pressKey("Up");
  EXPECT_EQ(textOf("Point value"), "−5.50 dB");
}

TEST_F(SafeEditing, ThePitchLaneFollowsATypedPitchAndZooms) {
  pressKey("R");
  doubleClick(waves(), at(0.98, 0));
  ASSERT_EQ(note().frequency.size(), 2);
  const Cents narrow = pitchSpan();
  typeInto(widget("Point value"), "+700 cents");
  EXPECT_NEAR(centsBetween(200, note().pitchAt(0.97)), 700, 0.1);
  EXPECT_EQ(textOf("Point value"), "299.66 Hz");
  EXPECT_GT(pitchLane().map().y.high, 700);

  const Cents wide = pitchSpan();
  const QPointF scale(20, pitchLane().height() / 2.0);
  turnWheel(pitchLane(), scale, 3);
  EXPECT_LT(pitchSpan(), wide / 2);
  EXPECT_EQ(view().verticalZoom(), 1);
  doubleClick(pitchLane(), scale);
  EXPECT_NEAR(pitchSpan(), wide, 1e-6);
  pressKey("Ctrl+Z");
  EXPECT_NEAR(pitchSpan(), narrow, 1e-6);
}

TEST(History, StatesThatShareTheirSpectraEachComeBackAsTheyWere) {
  Note note = sineNote(220, 0.5, 1);
  std::vector<std::pair<Note, ui::StoredState>> kept;
  for (const Decibels tilt : {-3, -3, -9, -3}) {
    note.noise.bands = {{100, 300, note.amplitude}, {300, 900, note.amplitude, {0, tilt}}};
    kept.emplace_back(note, ui::StoredState(ui::EditState{{note}}));
  }
  for (const auto& [wanted, stored] : kept) {
    EXPECT_EQ(stored.restored().note, wanted);
  }
}

}  // namespace
}  // namespace wavematch::test
