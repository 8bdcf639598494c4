#include <gtest/gtest.h>

#include <QAction>
#include <QSignalSpy>
#include <QStatusBar>
#include <QTest>
#include <QTextBrowser>

#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"
#include "ui/window/theme.h"

namespace wavematch::test {
namespace {

class Viewing : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    open(shaped(steadyTone(2, 200, {0.5}), [](Seconds t) { return 1 - 0.5 * t; }));
  }

  QColor colourAt(QPointF place) {
    settle();
    return waves().grab().toImage().pixelColor(place.toPoint());
  }
};

TEST_F(Viewing, TheWheelZoomsAtThePointerDownToSingleSamples) {
  turnWheel(waves(), at(1.5, 0), 3);
  EXPECT_LT(view().visible().length(), 0.7);
  const QPointF place = at(1.5, 0);
  turnWheel(waves(), place, 40, Qt::ControlModifier);
  EXPECT_NEAR(view().visible().length() * 44100, 16, 1e-3);
  EXPECT_NEAR(at(1.5, 0).x(), place.x(), 1);
  EXPECT_EQ(lane("Difference lane").map().xOf(1.5), at(1.5, 0).x());
  turnWheel(waves(), place, 2, Qt::AltModifier);
  EXPECT_GT(view().verticalZoom(), 1.5);
  pressKey("F");
  EXPECT_LT(view().visible().start, 0);
  EXPECT_GT(view().visible().end, 2);
  EXPECT_EQ(view().verticalZoom(), 1);
}

TEST_F(Viewing, ItPansByWheelMiddleDragAndOverview) {
  view().setVisible({1, 1.2});
  turnWheel(waves(), at(1.1, 0), -1, Qt::ShiftModifier);
  EXPECT_NEAR(view().visible().start, 1.02, 1e-9);
  drag(waves(), at(1.2, 0), at(1.1, 0), {}, Qt::MiddleButton);
  EXPECT_NEAR(view().visible().start, 1.12, 1e-3);
  ui::Lane& overview = lane("Overview");
  drag(overview, overview.map().pointOf(1.2, 0), overview.map().pointOf(0.5, 0));
  EXPECT_NEAR(view().visible().start, 0.42, 0.005);
  drag(overview, overview.map().pointOf(view().visible().end, 0), overview.map().pointOf(1.5, 0));
  EXPECT_NEAR(view().visible().end, 1.5, 0.005);
}

TEST_F(Viewing, EachWaveHasItsColourOverlaidOrStacked) {
  const QColor recordingOnly = colourAt(at(0.11, 0.43));
  const QColor syntheticOnly = colourAt(at(1.9, 0.15));
  EXPECT_GT(recordingOnly.blue(), recordingOnly.red() + 30);
  EXPECT_GT(syntheticOnly.red(), syntheticOnly.blue() + 30);
  pressKey("V");
  EXPECT_EQ(colourAt(waves().recordingMap().pointOf(0.11, 0.05)), recordingOnly);
  EXPECT_EQ(colourAt(at(0.11, 0.05)), syntheticOnly);
  ui::chooseTheme(ui::Theme::Dark);
  EXPECT_TRUE(eventually([&] { return colourAt(at(1.9, 0.55)).lightness() < 60; }));
  ui::chooseTheme(ui::Theme::Desktop);
}

TEST_F(Viewing, TheStatusBarSaysWhatTheMouseWillDoAndWhyItIsSilent) {
  moveTo(waves(), at(1, 0.1));
  EXPECT_TRUE(window().statusBar()->currentMessage().startsWith("Double-click to put an amplitude point"));
  pressKey("Space");
  EXPECT_EQ(textOf("Sound device"), "No sound: no sound device was found");
}

TEST_F(Viewing, AHeldSpacePlaysOnceAlsoIfItsRepeatsAreNotFlagged) {
  constexpr quint32 kKeycodeOfSpace = 65;
  const QSignalSpy plays(window().findChild<QAction*>("play"), &QAction::triggered);
  activate(window());
  const auto riseAndPress = [](ulong riseMs, ulong pressMs) {
    QKeyEvent rise(QEvent::KeyRelease, Qt::Key_Space, {}, kKeycodeOfSpace, 0, 0);
    rise.setTimestamp(riseMs);
    QApplication::sendEvent(QApplication::focusWindow(), &rise);
    qt_sendShortcutOverrideEvent(QApplication::focusWindow(), pressMs, Qt::Key_Space, {}, " ");
  };
  riseAndPress(500, 1000);
  riseAndPress(1660, 1660);
  riseAndPress(1700, 1701);
  EXPECT_EQ(plays.count(), 1);
  riseAndPress(2000, 2060);
  EXPECT_EQ(plays.count(), 2);
}

TEST_F(Viewing, ARangeIsLoopedWithAMovingPlayheadAndSourcesSwitch) {
  const PulseServer server;
  ui::Lane& ruler = lane("Ruler");
  drag(ruler, {ruler.map().xOf(1), 5}, {ruler.map().xOf(1.2), 5});
  pressKey("L");
  pressKey("Space");
  pressKey("1");
  EXPECT_EQ(session().playback().source(), Source::Recording);
  Seconds last = 0;
  ASSERT_TRUE(eventually([&] {
    const Seconds now = view().playhead().value_or(-1);
    EXPECT_NEAR(now, 1.1, 0.115);
    return now < std::exchange(last, now);
  }));
  pressKey("Space");
  EXPECT_FALSE(view().playhead());
  EXPECT_TRUE(eventually([&] { return peakOf(server.captured()) > 0.2; }));
  click(ruler, QPointF(ruler.map().xOf(0.5), 5));
  EXPECT_TRUE(view().range().empty());
  EXPECT_NEAR(view().cursor(), 0.5, 0.003);
}

TEST_F(Viewing, ItFitsASmallScreenAndEveryControlIsNamedAndExplained) {
  EXPECT_LE(window().minimumSizeHint().width(), 1366);
  EXPECT_LE(window().minimumSizeHint().height(), 700);
  for (const QWidget* widget : window().findChildren<QWidget*>()) {
    const bool control = widget->inherits("QAbstractButton") || widget->inherits("QAbstractSpinBox") ||
                         widget->inherits("QComboBox");
    if (control && widget->isVisible()) {
      EXPECT_FALSE(widget->accessibleName().isEmpty()) << widget->metaObject()->className();
      EXPECT_FALSE(widget->toolTip().isEmpty()) << widget->accessibleName().toStdString();
    }
  }
}

TEST_F(Viewing, NoKeyHasTwoMeanings) {
  std::set<QString> keys;
  for (const QAction* action : window().findChildren<QAction*>()) {
    for (const QKeySequence& key : action->shortcuts()) {
      EXPECT_FALSE(key.toString().isEmpty()) << action->text().toStdString();
      EXPECT_TRUE(keys.insert(key.toString()).second) << key.toString().toStdString();
    }
  }
  EXPECT_TRUE(keys.contains("+") && keys.contains(","));
}

TEST_F(Viewing, HelpListsTheGestures) {
  pressKey("F1");
  EXPECT_TRUE(
      window().findChild<QTextBrowser*>()->toPlainText().contains("Drag up or down in the pitch lane"));
}

}  // namespace
}  // namespace wavematch::test
