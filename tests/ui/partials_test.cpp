#include <gtest/gtest.h>

#include <QHeaderView>
#include <QSlider>

#include "core/io/project/project.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/bell.h"
#include "tests/support/changing_notes.h"
#include "ui/lanes/spectrogram_lane.h"
#include "ui/panels/partial_table.h"

namespace wavematch::test {
namespace {

class Grabbing : public testing::Test, public Editor {
 protected:
  void show(const Note& shown) {
    saveProject(folder() / "note.wavematch", {shown, std::nullopt});
    open(folder() / "note.wavematch");
    enlarge();
  }
  void enlarge() {
    pressKey("F11");
    settle();
  }

  ui::SpectrogramLane& picture(const QString& name = "Spectrogram lane") {
    return dynamic_cast<ui::SpectrogramLane&>(widget(name));
  }
  QPointF place(Seconds time, Hertz frequency) { return picture().map().pointOf(time, std::log2(frequency)); }
  void box(TimeRange times, Hertz low, Hertz high, Qt::KeyboardModifiers modifiers = {}) {
    drag(picture(), place(times.start, high), place(times.end, low), modifiers);
    settle();
  }
  ui::PartialTable& table() {
    auto& found = dynamic_cast<ui::PartialTable&>(widget("Table of partials"));
    EXPECT_TRUE(eventually([&] { return !found.isMeasuring(); }));
    return found;
  }
  void clickRow(int row, Qt::KeyboardModifiers modifiers = {}) {
    click(*table().viewport(), table().visualItemRect(table().topLevelItem(row)).center(), modifiers);
    settle();
  }
  const PartialPick& pick() { return session().layers().partials().pick(); }
  Signal heard(Side side = Side::Left) { return render(document().playedChannel(side)); }
};

TEST_F(Grabbing, OneBoxRemovesOnePartialOfAMatchedBellAndLeavesTheRest) {
  const auto ringing = [](Seconds time) {
    double sum = 0;
    for (const BellMode& mode : kBellModes) {
      sum += mode.level * gainOfDecibels(-60 * time / mode.decay) * std::sin(kTwoPi * mode.frequency * time);
    }
    return sum;
  };
  open(mixed(signalOf(1, ringing), whiteNoise(1, 1e-4)));
  for (const char* layer : {"Ctrl+2", "Ctrl+4"}) {
    pressKey(layer);
    settle();
  }
  enlarge();
  const Signal before = heard();
  for (const Hertz removed : {610.0, 730.0, 2005.0}) {
    const int steps = undoSteps();
    box({0, 1}, removed / 1.07, removed * 1.07);
    click(widget("Remove"));
    EXPECT_EQ(undoSteps(), steps + 1);
    const Signal after = heard();
    for (const BellMode& mode : kBellModes) {
      const Decibels change = changeNear(before, after, mode.frequency, {0, 1});
      if (std::abs(mode.frequency - removed) < 5) {
        EXPECT_LT(change, -40) << removed;
      } else {
        EXPECT_NEAR(change, 0, 0.1) << removed << " " << mode.frequency;
      }
    }
    pressKey("Ctrl+Z");
  }
}

TEST_F(Grabbing, ABoxIsHeardAloneAndTurnedDownOnlyWithinItsTime) {
  show(bellNote());
  const Signal before = heard();
  EXPECT_THROW(widget("Picked partials"), std::exception);
  box({0.5, 1}, 550, 800);
  EXPECT_TRUE(textOf("Pick").startsWith("2 partials, 0.50"));
  click(widget("Solo partial"));
  EXPECT_NEAR(changeNear(before, heard(), 730, {0.55, 0.95}), 0, 0.05);
  EXPECT_LT(changeNear(before, heard(), 300, {0.55, 0.95}), -60);
  EXPECT_EQ(peakOf(excerpt(heard(), {0, 0.49}).samples), 0);
  click(widget("Solo partial"));

  QWidget& slider = widget("Level of the partials");
  const QPointF handle(slider.width() * 60.0 / 84 - 3, slider.height() / 2.0);
  press(slider, handle);
  moveTo(slider, handle - QPointF(10, 0));
  moveTo(slider, handle - QPointF(25, 0));
  EXPECT_LT(changeNear(before, heard(), 610, {0.55, 0.95}), -6);
  release(slider, handle - QPointF(25, 0));
  EXPECT_EQ(undoSteps(), 1);
  typeInto(widget("Level of the partials value"), "-12");
  pressKey("Up");
  EXPECT_NEAR(changeNear(before, heard(), 610, {0.55, 0.95}), -11, 0.05);
  EXPECT_NEAR(changeNear(before, heard(), 610, {1.01, 1.5}), 0, 0.01);
  pressKey("Ctrl+Z");
  EXPECT_EQ(textOf("Level of the partials value"), "-12 dB");
  pressKey("Ctrl+Shift+Z");
  EXPECT_EQ(textOf("Level of the partials value"), "-11 dB");
  pressKey("Esc");
  settle();
  EXPECT_THROW(widget("Picked partials"), std::exception);
}

TEST_F(Grabbing, APickedLineIsDraggedToAnotherPitchAndEscapeCancels) {
  show(bellNote());
  click(picture(), place(0.5, 730));
  ASSERT_EQ(pick(), (PartialPick{{{0, 0}}}));
  press(picture(), place(0.6, 730));
  moveTo(picture(), place(0.6, 900));
  EXPECT_NEAR(note().resonances[0].frequency, 900, 12);
  pressKey("Esc");
  release(picture(), place(0.6, 900));
  EXPECT_EQ(note(), bellNote());
  EXPECT_EQ(undoSteps(), 0);
  drag(picture(), place(0.6, 730), place(0.6, 900));
  EXPECT_NEAR(note().resonances[0].frequency, 900, 12);
  EXPECT_EQ(undoSteps(), 1);
}

TEST_F(Grabbing, AHarmonicOfTheCycleOrOfCyclePointsIsRemovedForAWhile) {
  Note plain = sineNote(300, 0.5, 1.5);
  plain.cycle.harmonics = {{0.5}, {0.3}, {0.2}};
  Note pointed = plain;
  pointed.cyclePoints = CyclePoints({{0, plain.cycle.harmonics}, {1.5, {{0.5}, {0.1}, {0.05}}}});
  for (const Note& each : {plain, pointed}) {
    show(each);
    const Signal before = heard();
    box({0.5, 1}, 550, 650);
    EXPECT_EQ(note(), each);
    pressKey("Del");
    EXPECT_EQ(note().overtones.size(), 1);
    EXPECT_LT(changeNear(before, heard(), 600, {0.55, 0.95}), -60);
    EXPECT_NEAR(changeNear(before, heard(), 600, {0, 0.49}), 0, 0.05);
    EXPECT_NEAR(changeNear(before, heard(), 900, {0.55, 0.95}), 0, 0.01);
    pressKey("Ctrl+Z");
  }
}

TEST_F(Grabbing, BothChannelsChangeUnlessTheyAreEditedApart) {
  show(stereoOf(bellNote(), withPartLevel(bellNote(), Part::Resonances, -6)));
  const std::array before{heard(Side::Left), heard(Side::Right)};
  box({0, 1.5}, 690, 780);
  typeInto(widget("Level of the partials value"), "-10");
  EXPECT_NEAR(changeNear(before[0], heard(Side::Left), 730, {0, 1.5}), -10, 0.05);
  EXPECT_NEAR(changeNear(before[1], heard(Side::Right), 730, {0, 1.5}), -10, 0.05);
  choose("linkChannels");
  pressKey("F4");
  click(widget("Remove"));
  EXPECT_NEAR(changeNear(before[0], heard(Side::Left), 730, {0, 1.5}), -10, 0.05);
  EXPECT_LT(changeNear(before[1], heard(Side::Right), 730, {0, 1.5}), -60);
}

TEST_F(Grabbing, TheTableSortsByNumberAndPicksTogetherWithTheSpectrogram) {
  show(bellNote());
  click(widget("Table"));
  settle();
  ASSERT_EQ(table().topLevelItemCount(), 6);
  const auto rowText = [&](int row) {
    const QTreeWidgetItem& item = *table().topLevelItem(row);
    return QStringList{item.text(0), item.text(1), item.text(2), item.text(3)}.join('|').toStdString();
  };
  EXPECT_EQ(rowText(1), "610.0 Hz|2.033|-14.0 dB|4.00 s");
  box({0.3, 1}, 550, 800);
  EXPECT_EQ(table().selectedItems().size(), 2);
  clickRow(1, Qt::ControlModifier);
  EXPECT_EQ(pick().keys, (PartialKeys{{0, 0}}));
  EXPECT_NEAR(pick().times.start, 0.3, 0.01);

  QHeaderView& header = *table().header();
  click(*header.viewport(), QPointF(header.sectionViewportPosition(2) + 20, 8));
  EXPECT_TRUE(rowText(0).find("007.0 Hz") != std::string::npos) << rowText(0);
  clickRow(5);
  EXPECT_EQ(pick(), (PartialPick{{{2, 0}}}));
  for (const bool muted : {true, false}) {
    click(widget("Mute"));
    EXPECT_EQ(table().topLevelItem(5)->font(0).strikeOut(), muted);
    EXPECT_FALSE(table().topLevelItem(4)->font(0).strikeOut());
  }
  pressKey("Del");
  EXPECT_EQ(table().topLevelItemCount(), 5);
  pressKey("Ctrl+Z");
  EXPECT_EQ(table().topLevelItemCount(), 6);
}

TEST_F(Grabbing, TheBarKeepsClearOfThePickAndOfANotice) {
  Note bell = bellNote();
  bell.resonances[0].frequency = 19000;
  show(bell);
  emit session().messages().notice("A notice");
  for (const Hertz frequency : {300.0, 19000.0}) {
    click(picture(), place(0.5, frequency));
    settle();
    const QWidget& bar = widget("Picked partials");
    EXPECT_FALSE(bar.geometry().contains(place(0.5, frequency).toPoint()));
    EXPECT_EQ(window().childAt(bar.mapTo(&window(), QPoint(2, bar.height() - 2))), &bar);
    pressKey("Esc");
    settle();
  }
}

TEST_F(Grabbing, ANoticeLeavesTheTimeScalesOfComparedSpectrogramsInSight) {
  open(dullingString(0.3));
  enlarge();
  emit session().messages().notice("A notice");
  const QWidget& notice = *widget("Notice").parentWidget();
  const QRect usual = notice.geometry();
  choose("compareSpectrograms");
  settle();
  ui::SpectrogramLane& recorded = picture("Spectrogram of the recording");
  for (int y = qRound(recorded.map().area.bottom()) + 2; y < recorded.height(); ++y) {
    EXPECT_EQ(window().childAt(recorded.mapTo(&window(), QPoint(recorded.width() / 2, y))), &recorded) << y;
  }
  choose("compareSpectrograms");
  settle();
  EXPECT_EQ(notice.geometry(), usual);
}

TEST_F(Grabbing, TheFrequenciesZoomPanAndComeBack) {
  show(bellNote());
  const ui::AxisRange whole = picture().map().y;
  const TimeRange times = view().visible();
  const QPointF line = place(0.5, 730);
  turnWheel(picture(), line, 8, Qt::AltModifier);
  EXPECT_LT(picture().map().y.length(), whole.length() / 8);
  EXPECT_NEAR(place(0.5, 730).y(), line.y(), 0.01);
  drag(picture(), {20, line.y()}, {20, line.y() - 60});
  EXPECT_NEAR(place(0.5, 730).y(), line.y() - 60, 1.5);
  EXPECT_EQ(view().visible(), times);
  doubleClick(picture(), {20, 100});
  EXPECT_EQ(picture().map().y.length(), whole.length());

  pressKey("Ctrl+Right");
  for (int i = 0; i < 4; ++i) {
    pressKey("Ctrl+PgUp");
  }
  EXPECT_NEAR(place(0.5, 300).y(), line.y(), picture().height());
  pressKey("Ctrl+Left");  // Round to the highest, which comes into sight.
  EXPECT_TRUE(picture().map().area.contains(place(0.5, 2007)));
  pressKey("F");
  EXPECT_EQ(picture().map().y.length(), whole.length());
}

TEST_F(Grabbing, ItFillsTheWindowShowsTheRecordingBesideAndGivesTheRoomBack) {
  open(mixed(steadyTone(1, 220, {0.3}), steadyTone(1, 1530, {0.03})));
  const int wavesHeight = waves().height();
  enlarge();
  EXPECT_GT(picture().width(), 0.98 * window().width());
  EXPECT_GT(picture().height(), 0.7 * window().height());
  document().edit("Plain", withHarmonics(note(), {{1}}));
  click(widget("Compare"));
  const auto lightnessAt = [&](const QString& name, Hertz frequency) {
    ui::SpectrogramLane& lane = picture(name);
    settle();
    EXPECT_TRUE(eventually([&] { return !lane.isDrawing(); }));
    settle();
    return lane.grab()
        .toImage()
        .pixelColor(lane.map().pointOf(0.5, std::log2(frequency)).toPoint())
        .lightness();
  };
  EXPECT_LT(lightnessAt("Spectrogram of the recording", 1530) + 80,
            lightnessAt("Spectrogram of the synthetic sound", 1530));

  pressKey("F5");
  settle();
  EXPECT_TRUE(widget("Panels").isVisible());
  EXPECT_GT(waves().height(), wavesHeight / 2);
}

TEST_F(Grabbing, WithoutARecordingThereIsNothingToCompare) {
  show(bellNote());
  click(widget("Compare"));
  settle();
  EXPECT_THROW(widget("Spectrogram of the recording"), std::exception);
  EXPECT_TRUE(picture().isVisible());
}

}  // namespace
}  // namespace wavematch::test
