#include <gtest/gtest.h>

#include <QListWidget>

#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sound_server.h"
#include "tests/support/sounds.h"
#include "ui/widgets/paths.h"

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
  void waitForCurves() {
    settle();
    ASSERT_TRUE(eventually([&] { return !audition().busy(); }));
  }
};

TEST_F(Curves, AreSteppedThroughDuringPlaybackThenAppliedAndUndone) {
  const PulseServer server;
  const Note before = note();
  const auto heardPeak = [&] {
    server.listenFor(0.1);
    const Frames first = server.capturedFrames();
    EXPECT_TRUE(eventually([&] {
      return std::ranges::count_if(server.captured(first), [](float x) { return x != 0; }) > 20000;
    }));
    return peakOf(server.captured(first));
  };
  pressKey("L");
  pressKey("Space");
  EXPECT_NEAR(heardPeak(), peakOf(render(before).samples), 0.005);

  clickRow(0);
  for (Index method = 0; method < 12; ++method, pressKey("Down")) {
    ASSERT_EQ(audition().chosen(), method);
    const Signal expected = render(audition().chosenCurve()->heard);
    EXPECT_NEAR(rmsOf(expected.samples) / rmsOf(document().recording()->signal.samples), 1, 1e-3);
    if (method % 4 == 0) {
      EXPECT_NEAR(heardPeak(), peakOf(expected.samples), 0.005);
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
  EXPECT_NEAR(heardPeak(), peakOf(render(before).samples), 0.005);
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

TEST_F(Curves, AreExportedAsCsvAndTheViewAsPictures) {
  clickRow(1);
  for (const auto& [action, name] : {std::pair("exportCurve", "a.csv"), std::pair("exportPng", "a.png"),
                                     std::pair("exportPdf", "a.pdf")}) {
    chooseNextFile(folder() / name);
    choose(action);
  }
  const std::string csv = readFile(folder() / "a.csv", 99999);
  EXPECT_TRUE(csv.starts_with("time,value\n0.0000000,"));
  EXPECT_NEAR(std::stod(csv.substr(csv.find("\n0.2000000,") + 11)),
              gainAt(0.2) * peakOf(steadyTone(0.4, 300, {0.5, 0.2}).samples), 0.003);
  const QImage picture(ui::toText(folder() / "a.png"));
  EXPECT_EQ(picture.width(), 4016);
  EXPECT_LT(picture.pixelColor(800, 700).lightness(), 240);
  EXPECT_TRUE(readFile(folder() / "a.pdf", 9999999).starts_with("%PDF"));
}

}  // namespace
}  // namespace wavematch::test
