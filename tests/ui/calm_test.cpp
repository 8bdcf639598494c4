#include <gtest/gtest.h>

#include <QListWidget>
#include <QMenu>

#include "tests/driver/editor.h"
#include "tests/support/changing_notes.h"

// What a new user meets.
namespace wavematch::test {
namespace {

class Calm : public testing::Test, public Editor {
 protected:
  /// Of the wave lane, in a strip along the zero line.
  QImage zeroLine() {
    return waves().grab(QRect(0, qRound(at(0, 0).y()) - 8, waves().width(), 16)).toImage();
  }
};

TEST_F(Calm, ANewFileGetsAFirstStepAndNoGradeAndThenAVerdict) {
  open(dullingString(1));
  EXPECT_TRUE(textOf("First step").contains("press M"));
  EXPECT_THROW(widget("Level error grade"), std::exception);
  EXPECT_EQ(note().amplitude.shape(), CurveShape::Exponential);
  doubleClick(waves(), at(0.5, 0.02));
  settle();
  EXPECT_THROW(widget("First step"), std::exception);
  EXPECT_EQ(textOf("Likeness"), "Sounds different in level");
  EXPECT_EQ(widget("Match grade").accessibleDescription(), "");

  pressKey("Ctrl+Shift+A");
  showTab("Match");
  pickItem(widget("Aim"), "Closest waveform");
  EXPECT_TRUE(textOf("Likeness").startsWith("The waves lie"));
  EXPECT_NE(widget("Match grade").accessibleDescription(), "");
}

TEST_F(Calm, DensePointsShowOnlyNearThePointerAndCanStillBeGrasped) {
  open(signalOf(2, [](Seconds) { return 0; }));
  const QImage bare = zeroLine();
  Note dense = note();
  for (int i = 1; i < 200; ++i) {
    dense = withPointAt(dense, CurveId::Frequency, i / 100.0).note;
  }
  document().edit("Dense", withCurve(note(), CurveId::Frequency, dense.frequency));
  settle();
  const auto differsNear = [&](Seconds time) {
    const QRect part(qRound(at(time, 0).x()) - 10, 0, 20, bare.height());
    return zeroLine().copy(part) != bare.copy(part);
  };
  EXPECT_FALSE(differsNear(0.5) || differsNear(1.5));
  moveTo(waves(), at(0.5, 0) + QPointF(0, 20));
  QApplication::processEvents();
  EXPECT_TRUE(differsNear(0.5));
  EXPECT_FALSE(differsNear(1.5));
  click(waves(), at(1.5, 0));
  EXPECT_EQ(document().selection(), (PointIds{{CurveId::Frequency, 149}}));
}

TEST_F(Calm, CurvesListsFourWithTheClosestAndTheRestOnRequest) {
  open(dullingString(0.5));
  showTab("Curves");
  const ui::Audition& audition = session().audition();
  ASSERT_TRUE(eventually([&] { return audition.closest().has_value(); }));
  const auto& list = dynamic_cast<QListWidget&>(widget("Curve methods"));
  const auto listed = [&] {
    int count = 0;
    for (int row = 0; row < list.count(); ++row) {
      count += list.isRowHidden(row) ? 0 : 1;
    }
    return count;
  };
  EXPECT_EQ(listed(), 4);
  const Index best = audition.closest().value_or(0);
  EXPECT_TRUE(audition.isListed(best));
  for (Index method = 0; method < list.count(); ++method) {
    EXPECT_LE(audition.traced(best)->levelError, audition.traced(method)->levelError + 0.02);
  }
  click(widget("Show all 12 curves"));
  EXPECT_EQ(listed(), 12);
}

TEST_F(Calm, TheDoubtAboutThePitchGoesAfterACloseMatch) {
  // Its odd harmonics are so weak that it may be an octave higher.
  open(steadyTone(0.6, 220, {0.011, 0.4, 0.011, 0.2, 0.011, 0.1}));
  click(widget("A3 (220 Hz)"));
  settle();
  ASSERT_TRUE(textOf("Notice").contains("in doubt"));
  pressKey("M");
  settle();
  EXPECT_GT(measures().match, 30);
  EXPECT_THROW(widget("Notice"), std::exception);
}

TEST_F(Calm, EveryTabFitsAFullHdScreenAtAScaleOfTwo) {
  open(Sound::stereo(dullingString(0.3), dullingString(0.3, 0.2)));
  choose("fitOvertones");
  for (const char* lower : {"Difference", "Overtones", "Timbre", "Spectrogram"}) {
    if (lower == QString("Spectrogram")) {
      choose("addResonance");
    }
    showTab(lower, "Lower lane");
    for (const char* tab : {"Cycle", "Match", "Curves", "Layers", "Adjust"}) {
      showTab(tab);
      EXPECT_LE(window().minimumSizeHint().width(), 960) << tab << " " << lower;
      EXPECT_LE(window().minimumSizeHint().height(), 540 - 60)
          << tab << " " << lower;  // Less a title and a panel.
    }
  }
}

TEST_F(Calm, TheResearchToolsStandApartAndEachToolSaysWhatItIsFor) {
  for (const auto& [name, research] : {std::pair("blend", false),
                                       {"grains", false},
                                       {"similar", false},
                                       {"shapes", true},
                                       {"descriptors", true},
                                       {"resynthesis", true},
                                       {"listening", true}}) {
    const auto* action = window().findChild<QAction*>(name);
    const auto* menu = qobject_cast<QMenu*>(action->associatedObjects().front());
    EXPECT_EQ(menu->title() == "&Research", research) << name;
    EXPECT_GT(action->statusTip().size(), 30) << name;
  }
}

}  // namespace
}  // namespace wavematch::test
