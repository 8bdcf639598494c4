#include <gtest/gtest.h>

#include <QListWidget>

#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class Curves : public testing::Test, public Editor {
 protected:
  static double gainAt(Seconds time) { return std::min(time / 0.02, std::exp(-8 * (time - 0.02))); }

  void SetUp() override {
    open(shaped(steadyTone(0.4, 300, {0.5, 0.2}), gainAt));
    showTab("Curves");
    waitForCurves();
  }

  ui::Audition& audition() { return session().audition(); }
  QListWidget& list() { return dynamic_cast<QListWidget&>(widget("Curve methods")); }
  void clickRow(int row, int x = 150) {
    click(*list().viewport(), QPointF(x, list().visualItemRect(list().item(row)).center().y()));
  }
  static float heardPeak(const PulseServer& server) {
    server.listenFor(0.1);
    const Frames first = server.capturedFrames();
    EXPECT_TRUE(eventually([&] {
      return std::ranges::count_if(server.captured(first), [](float x) { return x != 0; }) > 20000;
    }));
    return peakOf(server.captured(first));
  }
  void waitForCurves() {
    settle();
    ASSERT_TRUE(eventually([&] { return !audition().busy(); }));
  }
};

TEST_F(Curves, AreSteppedThroughDuringPlaybackThenAppliedAndUndone) {
  const PulseServer server;
  const Note before = note();
  pressKey("L");
  pressKey("Space");
  EXPECT_NEAR(heardPeak(server), peakOf(render(before).samples), 0.005);

  click(widget("Show all 12 curves"));
  clickRow(0);
  for (Index method = 0; method < 12; ++method, pressKey("Down")) {
    ASSERT_EQ(audition().chosen(), method);
    const Signal expected = render(audition().chosenCurve()->heard);
    EXPECT_NEAR(rmsOf(expected.samples) / rmsOf(document().recording()->signal.samples), 1, 1e-3);
    if (method % 4 == 0) {
      EXPECT_NEAR(heardPeak(server), peakOf(expected.samples), 0.005);
    }
  }
  EXPECT_TRUE(session().playback().playing());
  EXPECT_EQ(note(), before);
  EXPECT_FALSE(document().modified());

  typeInto(widget("Points to apply"), "9");
  click(widget("Apply"));
  EXPECT_LT(measures().levelError, 0.3);
  EXPECT_EQ(note().amplitude.size(), 9);
  EXPECT_FALSE(audition().chosen());
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), before);
  EXPECT_NEAR(heardPeak(server), peakOf(render(before).samples), 0.005);
}

TEST_F(Curves, SettingsActLiveAndReadOutsFollow) {
  clickRow(0);
  const Decibels error = audition().chosenCurve()->levelError;
  EXPECT_TRUE(textOf("Read-outs").contains(QRegularExpression("Decay.rate.(69|70).dB/s")))
      << textOf("Read-outs").toStdString();
  typeInto(widget("Cycles"), "60");
  waitForCurves();
  EXPECT_GT(audition().chosenCurve()->levelError, 2 * error);
  clickRow(3);
  EXPECT_TRUE(textOf("Read-outs").contains("Sustain"));
}

TEST_F(Curves, TickedOnesStayDrawnAndLeavingEndsTheAudition) {
  const QImage plain = waves().grab().toImage();
  clickRow(1, 10);
  EXPECT_TRUE(audition().staysDrawn(1));
  showTab("Cycle");
  EXPECT_FALSE(audition().chosen());
  EXPECT_TRUE(eventually([&] { return waves().grab().toImage() != plain; }));
}

TEST_F(Curves, ComeFromAnotherFileAndAreReversed) {
  Note lender = sineNote(200, 1, 0.8);
  lender.amplitude = Curve({{0, 0}, {0.2, 1}, {0.8, 0}});
  saveProject(folder() / "other.wavematch", {lender});
  chooseNextFile(folder() / "other.wavematch");
  choose("borrowCurve");
  choose("stretchCurve");
  choose("reverseCurve");
  waitForCurves();
  EXPECT_TRUE(textOf("Read-outs").startsWith("From other.wavematch · Reversed"));
  choose("applyCurve");
  EXPECT_NEAR(std::ranges::max(note().amplitude.points(), {}, &Point::value).time, 0.3, 0.01);
}

TEST_F(Curves, AreExportedAsCsv) {
  clickRow(1);
  chooseNextFile(folder() / "a.csv");
  choose("exportCurve");
  const std::string csv = readFile(folder() / "a.csv", 99999);
  EXPECT_TRUE(csv.starts_with("time,value\n0.0000000,"));
  EXPECT_NEAR(std::stod(csv.substr(csv.find("\n0.2000000,") + 11)),
              gainAt(0.2) * peakOf(steadyTone(0.4, 300, {0.5, 0.2}).samples), 0.003);
}

TEST_F(Curves, TheMeasuresFollowTheHeardCurve) {
  const Decibels own = measures().levelError;
  clickRow(0);
  EXPECT_TRUE(list().item(0)->data(Qt::AccessibleTextRole).toString().startsWith("Loudness"));
  EXPECT_NEAR(measures().levelError, audition().chosenCurve()->levelError, 1e-6);
  pressKey("Esc");
  EXPECT_EQ(measures().levelError, own);
}

TEST_F(Curves, TheExponentialsDecayIsDraggedOnTheWaveAndApplied) {
  clickRow(2);
  const std::vector<QPointF> grips = waves().auditionedCurves().grips();
  ASSERT_EQ(grips.size(), 3);
  const auto decayOf = [](const Curve& curve) {
    return 0.1 / std::log(curve.valueAt(0.1) / curve.valueAt(0.2));
  };
  const Curve fitted = audition().chosenCurve()->heard.amplitude;
  EXPECT_NEAR(decayOf(fitted), 0.125, 0.01);

  drag(waves(), grips[2], grips[2] + QPointF(grips[2].x() - grips[1].x(), 0));
  waitForCurves();
  const Curve heard = document().playedNote().amplitude;
  EXPECT_NEAR(decayOf(heard) / decayOf(fitted), 2, 0.02);
  EXPECT_NEAR(heard.valueAt(0.01) / fitted.valueAt(0.01), 1, 0.01);
  EXPECT_FALSE(document().modified());
  click(widget("Apply"));
  settle();
  EXPECT_NEAR(decayOf(note().amplitude) / decayOf(fitted), 2, 0.05);
}

TEST_F(Curves, EachOfTheAdsrsCornersIsDraggedUntilItIsFittedAgain) {
  clickRow(3);
  const Formula fitted = *audition().chosenFormula();
  const std::array<Point, 5> corners{{{0.02, 0}, {0.06, 0.5}, {0.15, 0.25}, {0.3, 0.25}, {0.38, 0}}};
  for (const Index i : {3, 4, 0, 1, 2}) {
    const Point corner = corners.at(i);
    const auto adsr = std::get<AdsrFormula>(*audition().chosenFormula());
    const double level = std::array{0.0, adsr.peak, adsr.sustain, adsr.sustain, 0.0}.at(i);
    const QPointF grip = waves().auditionedCurves().grips().at(i).toPoint();
    drag(waves(), grip, grip + at(corner.time, corner.value) - at(adsr.times.at(i), level));
  }
  waitForCurves();
  for (const Point& corner : corners) {
    EXPECT_NEAR(audition().chosenCurve()->drawn.upper.valueAt(corner.time), corner.value, 0.015)
        << corner.time;
  }
  EXPECT_TRUE(textOf("Read-outs").replace(QChar::Nbsp, ' ').contains("Attack 40 ms"));
  const Formula shaped = *audition().chosenFormula();
  click(widget("Fit Again"));
  waitForCurves();
  EXPECT_EQ(*audition().chosenFormula(), fitted);

  pressKey("Ctrl+Z");
  EXPECT_EQ(*audition().chosenFormula(), shaped);
  pressKey("Ctrl+Z");
  EXPECT_NE(*audition().chosenFormula(), shaped);
  pressKey("Ctrl+Y");
  EXPECT_EQ(*audition().chosenFormula(), shaped);
}

TEST_F(Curves, AKeptCurveIsComparedWithAnotherWhileTheLoopPlays) {
  const PulseServer server;
  const float ownPeak = peakOf(render(note()).samples);
  clickRow(0);
  const float keptPeak = peakOf(render(audition().chosenCurve()->heard).samples);
  for (const char* key : {"Shift+X", "0", "L", "Space"}) {
    pressKey(key);
  }
  EXPECT_NEAR(heardPeak(server), ownPeak, 0.005);
  pressKey("X");
  EXPECT_NEAR(heardPeak(server), keptPeak, 0.005);
  pressKey("X");
  EXPECT_NEAR(heardPeak(server), ownPeak, 0.005);
  EXPECT_TRUE(session().playback().playing());
  choose("restoreKept");
  EXPECT_LE(note().amplitude.size(), audition().points());
  EXPECT_LT(measures().levelError, 0.3);
}

}  // namespace
}  // namespace wavematch::test
