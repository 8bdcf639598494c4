#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/analysis/notes/stages.h"
#include "core/io/project/project.h"
#include "core/match/curves/curve_refiner.h"
#include "core/synth/synth.h"
#include "core/workflow/copying.h"
#include "core/workflow/matching.h"
#include "tests/support/changing_notes.h"

namespace wavematch::test {
namespace {

TEST(Exponential, RisesStraightFallsStraightInDecibelsAndReachesSilence) {
  const Curve curve({{0, 0}, {1, 1}, {3, 0.01}, {4, 0}}, CurveShape::Exponential);
  EXPECT_DOUBLE_EQ(curve.valueAt(0.25), 0.25);
  EXPECT_NEAR(decibelsOfGain(curve.valueAt(1.5)), -10, 0.03);
  EXPECT_NEAR(decibelsOfGain(curve.valueAt(2)), -20, 0.04);
  EXPECT_NEAR(decibelsOfGain(curve.valueAt(3.5)), -80, 0.1);
  EXPECT_NEAR(curve.valueAt(4 - 1e-9), 0, 1e-12);
  EXPECT_EQ(curve.valueAt(9), 0);
}

TEST(Exponential, OnlyAnAmplitudeMayHaveItAndItNeedsVersionThree) {
  const Note plain = sineNote(220, 0.5, 1);
  const Note decaying = withShape(plain, CurveId::Amplitude, CurveShape::Exponential);
  EXPECT_NE(formatProject({plain}, {}).find(R"("version": 1)"), std::string::npos);
  EXPECT_NE(formatProject({decaying}, {}).find(R"("version": 3)"), std::string::npos);
  EXPECT_EQ(parseProject(formatProject({decaying}, {}), {}).note, decaying);
  EXPECT_THROW(validate(withShape(plain, CurveId::Frequency, CurveShape::Exponential)),
               std::invalid_argument);
}

TEST(Exponential, ItsPointsArePastedIntoAPartialWithoutTheShape) {
  Note note = sineNote(220, 0.5, 1);
  note.amplitude = Curve({{0, 1}, {0.5, 0.2}, {1, 0.1}}, CurveShape::Exponential);
  note.overtones = {{1, 1, Curve::constant(1), Curve::constant(0)}};
  const std::string copy =
      copyOfPoints(note, {{CurveId::Amplitude, 0}, {CurveId::Amplitude, 1}, {CurveId::Amplitude, 2}});
  EXPECT_EQ(withPointsPasted(sineNote(110, 1, 1), copy, {}).note.amplitude, note.amplitude);
  EXPECT_EQ(withPointsPasted(note, copy, {.partial = PartialId()}).note.overtones[0].level.shape(),
            CurveShape::Linear);
}

TEST(Exponential, RefiningFindsTheKneeOfADoubleDecay) {
  const Curve wanted({{0, 1}, {0.4, 0.1}, {2, 0.005}}, CurveShape::Exponential);
  CurveTargets targets{.times = {}, .values = {}, .weights = {}, .lowest = 0, .range = {0, 2}};
  for (int i = 0; i <= 400; ++i) {
    targets.add(i / 200.0, wanted.valueAt(i / 200.0), 1 / square(wanted.valueAt(i / 200.0)));
  }
  const Curve found =
      refinedCurve(Curve({{0, 0.7}, {0.6, 0.1}, {2, 0.01}}, CurveShape::Exponential), targets, 40);
  EXPECT_NEAR(found[1].time, 0.4, 0.002);
  EXPECT_NEAR(found[1].value, 0.1, 0.001);
}

TEST(Exponential, APlainDecayTakesFarFewerPointsAndAHeldNoteNoMore) {
  const auto matchOfShape = [](const Recording& recording, AmplitudeShape shape) {
    return autoMatch(recording, {.points = kPointsAsNeeded, .shape = shape}).note;
  };
  const Signal tone = steadyTone(2, 220, sawLevels(4));
  for (const double hiss : {0.0, 0.02}) {
    const Recording plucked =
        analyseRecording(shaped(hiss > 0 ? mixed(tone, whiteNoise(2, hiss)) : tone,
                                [](Seconds t) { return std::min(t / 0.01, gainOfDecibels(-25 * t)); }));
    ASSERT_TRUE(diesAway(plucked));
    const Note chosen = matchOfShape(plucked, AmplitudeShape::Any);
    EXPECT_EQ(chosen.amplitude.shape(), CurveShape::Exponential) << hiss;
    EXPECT_LE(chosen.amplitude.size(), 5) << hiss;
    EXPECT_LT(compare(plucked, render(chosen)).levelError, 0.1) << hiss;
    const Note straight = matchOfShape(plucked, AmplitudeShape::Linear);
    EXPECT_EQ(straight.amplitude.shape(), CurveShape::Linear);
    EXPECT_GE(straight.amplitude.size(), 2 * chosen.amplitude.size()) << hiss;
    EXPECT_NE(matchOfShape(plucked, AmplitudeShape::LinearOrSmooth).amplitude.shape(),
              CurveShape::Exponential);
  }
  const Recording held = analyseRecording(
      shaped(mixed(tone, whiteNoise(2, 0.02)), [](Seconds t) { return std::sin(kPi * t / 2); }));
  EXPECT_FALSE(diesAway(held));
  EXPECT_LE(matchOfShape(held, AmplitudeShape::Any).amplitude.size(),
            matchOfShape(held, AmplitudeShape::LinearOrSmooth).amplitude.size());
}

}  // namespace
}  // namespace wavematch::test
