#include <gtest/gtest.h>

#include "core/model/curve_peak.h"
#include "core/synth/synth.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"
#include "ui/lanes/partial_lane.h"
#include "ui/lanes/spectrogram_lane.h"

namespace wavematch::test {
namespace {

class Layering : public testing::Test, public Editor {
 protected:
  void SetUp() override {
    const Signal fading = shaped(steadyTone(0.8, 603, {0.3}), [](Seconds t) { return std::exp(-4 * t); });
    open(mixed(mixed(steadyTone(0.8, 200, {0.3, 0.2}), fading), whiteNoise(0.8, 0.003)));
    pressKey("M");
    settle();
    cycleOnly_ = note();
    showTab("Layers");
    typeInto(widget("Overtones budget"), "60");
    click(widget("Overtones"));
    settle();
  }

  const Note& cycleOnly() const { return cycleOnly_; }
  double heardAt(Hertz frequency) { return levelAt(drawnWave().samples, 44100, frequency); }

 private:
  Note cycleOnly_;
};

TEST_F(Layering, SwitchingOnFitsALayerAndKeepsThePoints) {
  EXPECT_EQ(upToLayer(note(), Layers::Cycle), cycleOnly());
  EXPECT_LE(pointCountOf(note(), Part::Overtones), 60);
  EXPECT_GT(measures().match, 27);
  // Enough to silence the harmonics with which the cycle stood in for the noise.
  typeInto(widget("Overtones budget"), "400");
  click(widget("Fit Overtones"));
  const Measures with = measures();
  EXPECT_TRUE(eventually([&] { return textOf("Overtones measures").contains("Tone error with it"); }))
      << textOf("Overtones measures").toStdString();
  click(widget("Noise"));
  EXPECT_LT(measures().toneError, 0.8 * with.toneError);
  EXPECT_TRUE(eventually([&] { return textOf("Noise measures").contains("Tone error with it: 0."); }))
      << textOf("Noise measures").toStdString();
  const int steps = undoSteps();
  click(widget("Noise"));
  click(widget("Overtones"));
  EXPECT_LT(measures().match, 20);
  EXPECT_EQ(undoSteps(), steps);
  EXPECT_TRUE(hasPart(document().project().note, Part::Noise));
}

TEST_F(Layering, UndoWorksAfterAClickOnTheArrowOfAField) {
  const Note before = note();
  QWidget& level = widget("Overtones level");
  click(level, QPointF(level.width() - 6, level.height() - 5));
  ASSERT_TRUE(note() != before && level.hasFocus());
  pressKey("Ctrl+Z");
  EXPECT_EQ(note(), before);
}

TEST_F(Layering, SoloAndLevelAct) {
  const double before = heardAt(400);
  typeInto(widget("Overtones level"), "-6");
  EXPECT_NEAR(heardAt(400) / before, 0.501, 0.002);
  click(widget("Solo Cycle"));
  EXPECT_EQ(largestDifference(drawnWave().samples, render(cycleOnly()).samples), 0);
}

TEST_F(Layering, TheTwoCurvesAndTheCycleStillShapeEverything) {
  const double before = heardAt(603);
  showTab("Cycle");
  auto& bars = dynamic_cast<ui::Plot&>(widget("Harmonic levels"));
  drag(bars, bars.map().pointOf(3, -30), bars.map().pointOf(3, -42));
  EXPECT_NEAR(heardAt(603) / before, 0.25, 0.02);
  const Seconds loudest = peakPointOf(note().amplitude).time;
  const QPointF handle = waves().handleOf({CurveId::Amplitude, note().amplitude.countUpTo(loudest) - 1});
  click(waves(), handle);
  pressKey("Ctrl+A");
  drag(waves(), handle, at(loudest, -1));
  EXPECT_LT(heardAt(400), 0.05);
}

TEST_F(Layering, APartialIsPickedInTheSpectrogramMutedSoloedAndEdited) {
  showTab("Spectrogram", "Lower lane");
  auto& picture = dynamic_cast<ui::SpectrogramLane&>(widget("Spectrogram lane"));
  pressKey("1");
  ASSERT_TRUE(eventually([&] { return !picture.isDrawing(); }));
  settle();
  const QImage shown = picture.grab().toImage();
  EXPECT_LT(shown.pixelColor(picture.map().pointOf(0.4, std::log2(212)).toPoint()).lightness() + 60,
            shown.pixelColor(picture.map().pointOf(0.4, std::log2(100)).toPoint()).lightness());
  click(picture, picture.map().pointOf(0.4, std::log2(400)));
  click(widget("Mute"));
  EXPECT_LT(heardAt(400), 1e-3);
  click(widget("Mute"));
  click(widget("Solo partial"));
  EXPECT_LT(heardAt(200), 1e-3);

  showTab("Overtones", "Lower lane");
  auto& lane = dynamic_cast<ui::PartialLane&>(widget("Overtones lane"));
  const CurveId level = levelCurveOf({false, 1});
  doubleClick(lane, lane.map().pointOf(0.613, -0.05 * lane.map().y.high));
  const PointId added = *document().selection().begin();
  ASSERT_EQ(added.curve, level);
  drag(lane, lane.handleOf(added), lane.map().pointOf(0.613, -1));
  EXPECT_EQ(pointOf(note(), added).value, 0);
  pressKey("Up");
  EXPECT_GT(pointOf(note(), added).value, 0);

  pressKey("R");
  const Cents before = detuningAt(note(), {false, 1}, 0.4);
  const QPointF middle = lane.map().pointOf(0.4, (lane.map().y.low + lane.map().y.high) / 2);
  const double pixelsPerCent = lane.map().yScale();
  drag(lane, middle, middle - QPointF(0, 20));
  EXPECT_NEAR((detuningAt(note(), {false, 1}, 0.4) - before) * pixelsPerCent, 24,
              8);  // More on a smooth curve.
}

TEST_F(Layering, ResonancesAreAddedTunedAndRemoved) {
  const std::size_t fitted = note().resonances.size();
  choose("addGuitarBody");
  settle();
  ASSERT_EQ(note().resonances.size(), fitted + 3);
  typeInto(widget("Resonance frequency"), "110");
  EXPECT_EQ(note().resonances[fitted].frequency, 110);
  EXPECT_GT(
      peakOf(render(withMix(note(), {.soloPartial = PartialId{true, static_cast<Index>(fitted)}})).samples),
      0.02);
  click(widget("Remove"));
  EXPECT_EQ(note().resonances[fitted].frequency, 195);
}

TEST_F(Layering, MatchingOnlyTheAmplitudeKeepsAHandEditOfALayer) {
  document().edit("By hand", withPointValue(note(), {levelCurveOf({false, 1}), 0}, 0.01));
  const Note edited = note();
  choose("matchAmplitude");
  EXPECT_NE(note().amplitude, edited.amplitude);
  EXPECT_EQ(note().overtones, edited.overtones);
}

TEST_F(Layering, SoloAndMuteLetAFitFinish) {
  session().layers().fit(Part::Noise);
  session().layers().setSolo(Part::Cycle);
  session().layers().partials().setMuted(true);
  settle();
  EXPECT_TRUE(hasPart(note(), Part::Noise));
}

TEST_F(Layering, AutoMatchFitsTheLayersAgain) {
  pressKey("Ctrl+A");
  pressKey("Del");
  pressKey("M");
  EXPECT_GT(measures().match, 27);
}

TEST(BackgroundLayer, OneTickGivesACleanNoteAndNoDragRaisesTheHiss) {
  Editor editor;
  const Signal ringing =
      shaped(steadyTone(1.2, 330, sawLevels(4)), [](Seconds t) { return std::exp(-12 * t); });
  editor.open(mixed(ringing, whiteNoise(1.2, 0.002)));
  editor.showTab("Layers");
  for (const char* layer : {"Overtones", "Background"}) {
    click(editor.widget(layer));
    editor.settle();
  }
  const auto hiss = [&] {
    editor.settle();
    return decibelsOfGain(std::sqrt(powerBetween(excerpt(editor.drawnWave(), {0.8, 1.1}), 3000, 14025)) /
                          0.002);
  };
  EXPECT_NEAR(hiss(), -3, 1);
  const int steps = editor.undoSteps();
  pressKey("Ctrl+5");
  EXPECT_LT(hiss(), -25);
  click(editor.widget("Background"));
  EXPECT_EQ(editor.undoSteps(), steps);
  typeInto(editor.widget("Background level"), "-6");
  EXPECT_NEAR(hiss(), -9, 1);
  pressKey("Ctrl+Z");

  pressKey("A");
  doubleClick(editor.waves(), editor.at(0.95, 0.1));
  EXPECT_NEAR(hiss(), -3, 3);
  EXPECT_GT(levelAt(excerpt(editor.drawnWave(), {0.93, 0.96}).samples, 44100, 330), 0.01);
  click(editor.widget("Solo Background"));
  editor.settle();
  EXPECT_LT(peakOf(editor.drawnWave().samples), 0.015);
}

}  // namespace
}  // namespace wavematch::test
