#include "core/match/curves/curve_fit.h"

#include <gtest/gtest.h>

#include "core/match/curves/curve_refiner.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

CurveTargets targetsOf(const OfTime& truth, Index count = 1000) {
  CurveTargets targets;
  targets.range = {0, 1};
  for (Index i = 0; i < count; ++i) {
    targets.add((i + 0.5) / count, truth((i + 0.5) / count), 1.0 / count);
  }
  return targets;
}

CurveTargets targetsOn(const Curve& curve) {
  return targetsOf([&](Seconds time) { return curve.valueAt(time); });
}

TEST(CurveFit, SlopesAreWeighedAgainstValues) {
  // The values want a level line and the slopes a rise of 1. A centred line of slope s errs by s²/12 + w·(s −
  // 1)².
  for (const double weight : {1 / 12.0, 1.0}) {
    CurveTargets targets = targetsOf([](Seconds) { return 0.0; });
    targets.slopes.assign(targets.size(), 1);
    targets.slopeWeights.assign(targets.size(), weight / targets.size());
    const Curve line = refinedCurve(Curve({{-1, -3}, {2, 3}}), targets, 30);
    EXPECT_NEAR(line.pieceAt(0.5).slopeAt(0.5), weight / (weight + 1 / 12.0), 0.02);
    EXPECT_NEAR(targets.errorOf(line), weight / (12 * weight + 1), 1e-3);
  }
}

TEST(CurveFit, FindsTheCornersOfALineAndSpendsNoMore) {
  const Curve truth({{0.1, 0}, {0.1337, 1}, {0.6061, 0.7}, {0.9, 0.1}});
  const Curve fitted = fitCurve(targetsOn(truth), {.points = 20, .leastGain = 1e-7});
  EXPECT_EQ(fitted.shape(), CurveShape::Linear);
  ASSERT_EQ(fitted.size(), 4);
  for (Index i = 0; i < 4; ++i) {
    EXPECT_NEAR(fitted[i].time, truth[i].time, 2e-4);
    EXPECT_NEAR(fitted[i].value, truth[i].value, 2e-3);
  }
}

TEST(CurveFit, ReachesTheLeastErrorOfLinesOnAParabola) {
  // Eight equal pieces of t² each leave a variance of h⁴/180.
  const CurveTargets targets = targetsOf([](Seconds t) { return t * t; });
  const double error = targets.errorOf(fitCurve(targets, {.points = 9, .shape = CurveShape::Linear}));
  EXPECT_LT(error, 1.02 * std::pow(1.0 / 8, 4) / 180);
}

TEST(CurveFit, ChoosesSmoothForAVibratoAndFindsEveryTurn) {
  const CurveTargets targets = targetsOf([](Seconds t) { return std::cos(kTwoPi * 10 * t); });
  const Curve fitted = fitCurve(targets, {.points = 21});
  EXPECT_EQ(fitted.shape(), CurveShape::Smooth);
  EXPECT_LT(targets.errorOf(fitted), 1e-3);
}

TEST(CurveFit, KeepsLockedPointsBudgetsAndBoundsOnAnyTargets) {
  std::mt19937 random(1);
  for (int round = 0; round < 60; ++round) {
    CurveTargets targets = targetsOf([&](Seconds) { return uniform(random, -1, 1); }, 1 + round * round / 8);
    std::ranges::generate(targets.weights,
                          [&] { return random() % 3 == 0 ? 0 : std::exp(uniform(random, -20, 0)); });
    targets.lowest = 0;
    const Point locked{uniform(random, 0, 1), 0.5, true};
    const Curve fitted = fitCurve(targets, {.points = 1 + round % 13, .locked = {locked}});
    ASSERT_LE(fitted.size(), 1 + round % 13);
    ASSERT_EQ(std::ranges::count(fitted.points(), locked), 1);
    for (const Point& point : fitted.points()) {
      ASSERT_TRUE(point.value >= 0 && point.value < 4 && targets.range.contains(point.time))
          << round << ": " << point.value;
    }
  }
}

TEST(CurveRefiner, BringsDisplacedPointsBack) {
  for (const CurveShape shape : {CurveShape::Linear, CurveShape::Smooth}) {
    const CurveTargets targets =
        targetsOn(Curve({{0, 0}, {0.2, 1}, {0.5, 0.6}, {0.7, 0.1}, {1, 0.4}}, shape));
    const Curve displaced({{0, 0.1}, {0.25, 0.8}, {0.45, 0.5}, {0.75, 0.2}, {1, 0.3}}, shape);
    EXPECT_LT(targets.errorOf(refinedCurve(displaced, targets, 30)), 1e-7);
  }
}

}  // namespace
}  // namespace wavematch::test
