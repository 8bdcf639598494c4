#include <gtest/gtest.h>

#include <QListWidget>
#include <QToolBar>
#include <QToolButton>

#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"
#include "ui/widgets/icons.h"

namespace wavematch::test {
namespace {

class Seeing : public testing::Test, public Editor {
 protected:
  /// A second harmonic that fades from as loud as the first to nothing, over two seconds.
  void openFadingHarmonic() {
    open(mixed(steadyTone(2, 200, {0.3}),
               shaped(steadyTone(2, 200, {0, 0.3}), [](Seconds t) { return 1 - t / 2; })));
  }
  Decibels harmonicLevel(int number) { return decibelsOfGain(note().cycle.harmonics.at(number - 1).level); }
  ui::Plot& bars() { return dynamic_cast<ui::Plot&>(widget("Harmonic levels")); }
  void putCursor(Seconds time) {
    click(lane("Ruler"), QPointF(at(time, 0).x(), 4));
    ASSERT_TRUE(
        eventually([&] { return textOf("Recorded period").contains(QString::number(time, 'f', 2)); }));
  }
  void clickRow(const QString& name, int row) {
    auto& list = dynamic_cast<QListWidget&>(widget(name));
    click(*list.viewport(), list.visualItemRect(list.item(row)).center());
    settle();
  }
};

TEST_F(Seeing, KeysZoomToTheAttackTheSteadyPartAndTheRelease) {
  const Curve level({{0.5, 0}, {0.6, 1}, {3, 1}, {3.4, 0}});
  open(shaped(steadyTone(5, 220, sawLevels(4)), [&](Seconds t) { return level.valueAt(t); }));
  for (const auto& [key, stage] : {std::pair("7", TimeRange{0.5, 0.6}), std::pair("8", TimeRange{0.75, 2.95}),
                                   std::pair("9", TimeRange{3.1, 3.4})}) {
    pressKey(key);
    EXPECT_TRUE(view().visible().contains(stage.start) && view().visible().contains(stage.end)) << key;
    EXPECT_LT(view().visible().length(), 0.6 + 1.2 * stage.length()) << key;
  }
}

TEST_F(Seeing, OneClickTakesTheRecordingsPeriodAtTheCursor) {
  openFadingHarmonic();
  putCursor(1.5);
  click(widget("Take It"));
  settle();
  EXPECT_NEAR(harmonicLevel(2) - harmonicLevel(1), decibelsOfGain(0.25), 0.2);
  EXPECT_EQ(undoSteps(), 1);
}

TEST_F(Seeing, ADoubleClickTakesOneOfTheRecordingsHarmonics) {
  openFadingHarmonic();
  const Decibels first = harmonicLevel(1);
  const double loudness = rmsOf(note().cycle.harmonics);
  putCursor(1.8);
  doubleClick(bars(), bars().map().pointOf(2, -50));
  EXPECT_EQ(harmonicLevel(1), first);
  EXPECT_NEAR(harmonicLevel(2), decibelsOfGain(loudness * std::sqrt(2 / 1.01) * 0.1), 0.3);
}

TEST_F(Seeing, DrawingAcrossTheBarsSetsThemAllInOneStep) {
  openFadingHarmonic();
  const Decibels first = harmonicLevel(1);
  stroke(bars(), QPolygonF({bars().map().pointOf(3, -10), bars().map().pointOf(8, -25),
                            bars().map().pointOf(13, -40)}));
  for (int number = 3; number <= 13; ++number) {
    EXPECT_NEAR(harmonicLevel(number), -10 - 3 * (number - 3), 0.5) << number;
  }
  EXPECT_EQ(harmonicLevel(1), first);
  EXPECT_EQ(undoSteps(), 1);
}

TEST_F(Seeing, AnOutlineHasNoGapsWhereTheLevelLeaps) {
  QImage image(100, 200, QImage::Format_ARGB32_Premultiplied);
  image.fill(Qt::transparent);
  QPainter painter(&image);
  const ui::WaveSource wave{100000, 1000, [](Frames begin, Frames /*end*/) {
                              const float level = begin < 50000 ? 0.1F : 0.9F;
                              return Extent{-level, level};
                            }};
  ui::drawWave(painter, {image.rect(), {0, 100}, {-1, 1}}, wave, 0.01, {Qt::black, 0.2F});
  for (int y = 11; y < 89; ++y) {
    int darkest = 0;
    for (int x = 45; x < 55; ++x) {
      darkest = std::max(darkest, qAlpha(image.pixel(x, y)));
    }
    EXPECT_GT(darkest, 200) << y;
  }
}

TEST_F(Seeing, ALongNoteIsSketchedInADragAndExactAfterIt) {
  open(steadyTone(40, 220, sawLevels(4)));
  press(waves(), at(20, 0.1), Qt::AltModifier, Qt::RightButton);
  const Frames middle = note().frames / 2;
  EXPECT_FALSE(session().waves().isVisibleFresh());
  EXPECT_NEAR(session().waves().source(Wave::Synthetic).extent(middle - 900, middle + 900).high, 0.1, 0.01);
  release(waves(), at(20, 0.1), Qt::RightButton);
  EXPECT_LT(largestDifference(drawnWave().samples, render(note()).samples), 1e-6);
}

TEST_F(Seeing, ANoticeMovesNoLaneAndItsButtonAddsTheOvertones) {
  // Three partials that drift apart.
  open(mixed(mixed(steadyTone(1.5, 200, {0.2}), steadyTone(1.5, 404, {0.2})),
             mixed(steadyTone(1.5, 595, {0.2}), steadyTone(1.5, 807, {0.2}))));
  const auto placeOfWaves = [&] { return QRect(waves().mapTo(&window(), QPoint()), waves().size()); };
  const QRect before = placeOfWaves();
  EXPECT_GE(before.height(), 355);
  pressKey("M");
  settle();
  EXPECT_TRUE(textOf("Notice").contains("One cycle cannot"));
  EXPECT_EQ(placeOfWaves(), before);
  click(widget("Add Overtones"));
  settle();
  EXPECT_FALSE(note().overtones.empty());
  EXPECT_THROW(widget("Notice"), std::runtime_error);
  EXPECT_EQ(placeOfWaves(), before);
  EXPECT_EQ(widget("How far").property("currentText"), "With overtones");
}

TEST_F(Seeing, OneChoiceSaysHowFarAutoMatchGoes) {
  open(mixed(steadyTone(1, 200, sawLevels(5)), whiteNoise(1, 0.01)));
  showTab("Match");
  for (const auto& [text, layers] :
       {std::pair("Everything", Layers::Full), std::pair("With overtones", Layers::Overtones),
        std::pair("One cycle", Layers::Cycle)}) {
    pickItem(widget("How far"), text);
    click(widget("Auto-match"));
    settle();
    EXPECT_EQ(fittedLayersOf(note()), layers) << text;
  }
}

TEST_F(Seeing, TheArrowBesideAutoMatchMatchesThatFar) {
  openFadingHarmonic();
  auto& button =
      dynamic_cast<QToolButton&>(widgetNamed(*window().findChild<QToolBar*>("toolBar"), "Auto-match"));
  QMenu& menu = *button.menu();
  QObject::connect(
      &menu, &QMenu::aboutToShow, &menu,
      [&] { click(menu, menu.actionGeometry(menu.actions().at(2)).center()); }, Qt::QueuedConnection);
  click(button, QPointF(button.width() - 4, button.height() / 2.0));
  ASSERT_TRUE(eventually([&] { return undoSteps() == 1; }));
  EXPECT_EQ(fittedLayersOf(note()), Layers::Overtones);
}

TEST_F(Seeing, TheWavesShowTheFocusWhenTabReachesThem) {
  openFadingHarmonic();
  const auto edge = [&] { return waves().grab().toImage().pixelColor(waves().width() / 2, 1); };
  const QColor highlight = window().palette().color(QPalette::Active, QPalette::Highlight);
  EXPECT_NE(edge(), highlight);
  widget("Cycle pitch").setFocus();
  for (int presses = 0; presses < 50 && !waves().hasFocus(); ++presses) {
    pressKey("Tab");
  }
  EXPECT_TRUE(document().selection().empty());
  EXPECT_EQ(edge(), highlight);
}

TEST_F(Seeing, SilenceAndAFewSamplesCanBeZoomedAndTraced) {
  for (const Signal& sound :
       {steadyTone(0.5, 200, {0}), steadyTone(0.0002, 2000, {0.5}), whiteNoise(0.05, 0.1)}) {
    open(sound);
    for (const char* key : {"T", "7", "8", "9", "D", "F"}) {
      pressKey(key);
      for (ui::Lane* over : {&lane("Waves and points"), &lane("Pitch lane")}) {
        for (const Qt::KeyboardModifier modifier : {Qt::NoModifier, Qt::AltModifier}) {
          drag(*over, {100, 20}, {700, 50}, modifier);
          settle();
          ASSERT_EQ(QApplication::activeModalWidget(), nullptr) << key;
          ASSERT_NO_THROW(validate(note())) << key;
        }
      }
    }
    document().history().setIndex(0);
  }
}

TEST_F(Seeing, TheMeasuresAreGraded) {
  open(shaped(steadyTone(1, 200, sawLevels(5)), [](Seconds t) { return std::exp(-4 * t); }));
  doubleClick(waves(), at(0.5, 0.3));
  settle();
  EXPECT_EQ(widget("Level error grade").accessibleDescription(), "poor");
  choose("autoMatch");
  EXPECT_EQ(widget("Level error grade").accessibleDescription(), "close");
  EXPECT_EQ(widget("Tone error grade").accessibleDescription(), "close");
  EXPECT_TRUE(widget("Level error").toolTip().contains("close up to 0.5 dB"));
}

TEST_F(Seeing, EveryToolBarButtonIsInSightAndHasAnIcon) {
  window().resize(1024, 700);
  openFadingHarmonic();
  EXPECT_LE(window().minimumSizeHint().height(), 600);
  const auto& bar = *window().findChild<QToolBar*>("toolBar");
  for (QAction* action : bar.actions()) {
    if (const auto* button = qobject_cast<QToolButton*>(bar.widgetForAction(action))) {
      QImage blank(16, 16, QImage::Format_ARGB32);
      blank.fill(Qt::transparent);
      EXPECT_TRUE(button->isVisible()) << action->objectName().toStdString();
      EXPECT_NE(button->icon().pixmap(16).toImage().convertToFormat(blank.format()), blank);
    }
  }
}

TEST_F(Seeing, TheDesktopsIconIsTakenAndRecolouredIfItIsAnOutline) {
  std::filesystem::create_directories(folder() / "plain/16");
  writeFileAtomically(folder() / "plain/index.theme",
                      "[Icon Theme]\nName=plain\nDirectories=16\n[16]\nSize=16\n");
  QImage square(16, 16, QImage::Format_ARGB32);
  square.fill(Qt::white);
  square.save(QString::fromStdString(folder() / "plain/16/document-open.png"));
  QIcon::setThemeSearchPaths({QString::fromStdString(folder().path())});
  QIcon::setThemeName("plain");
  EXPECT_EQ(ui::iconOf(ui::Symbol::Open).pixmap(16).toImage().pixelColor(0, 0),
            window().palette().text().color());
  EXPECT_EQ(ui::iconOf(ui::Symbol::Save).pixmap(16).toImage().pixelColor(0, 0).alpha(), 0);
  QIcon::setThemeName({});
}

TEST_F(Seeing, TheWelcomePageOpensARecentFile) {
  openFadingHarmonic();
  choose("close");
  clickRow("Recent files", 0);
  EXPECT_EQ(document().displayName(), "take.wav");
}

TEST_F(Seeing, TheWelcomePageOpensARealNote) {
  if (!std::filesystem::exists(lmmsNote("bassslap02"))) {
    GTEST_SKIP() << kNoLmms;
  }
  clickRow("Real notes, from LMMS", 0);
  EXPECT_EQ(document().displayName(), "bassslap02.ogg");
}

}  // namespace
}  // namespace wavematch::test
