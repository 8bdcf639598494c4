#include "core/model/edits/group_edits.h"

#include <gtest/gtest.h>

#include "core/match/curves/thinning.h"
#include "core/workflow/copying.h"
#include "core/workflow/strokes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

PointIds runOf(CurveId curve, Index first, Index last) {
  PointIds points;
  for (Index i = first; i <= last; ++i) {
    points.insert({curve, i});
  }
  return points;
}

Note noteWithPitches(const std::vector<Hertz>& eachSecond) {
  Note note = sineNote(100, 0.5, static_cast<double>(eachSecond.size()));
  std::vector<Point> points{{0, 0}};
  for (const Hertz pitch : eachSecond) {
    points.push_back({points.back().time + 1, points.back().value + pitch});
  }
  note.frequency = Curve(points);
  return note;
}

TEST(GroupEdits, ScalingFrequencyPointsScalesHowFarThePitchStrays) {
  const Note scaled =
      withPointsScaled(noteWithPitches({100, 102, 98, 105}), runOf(CurveId::Frequency, 1, 3), 3);
  for (const auto& [time, pitch] :
       {std::pair(0.5, 100), std::pair(1.5, 106), std::pair(2.5, 94), std::pair(3.5, 105)}) {
    EXPECT_NEAR(scaled.pitchAt(time), pitch, 1e-9);
  }
}

TEST(GroupEdits, StretchingKeepsEachPitchAndStopsAtANeighbour) {
  const Note note = noteWithPitches({100, 102, 98, 105});
  const Note stretched = withPointsStretched(note, runOf(CurveId::Frequency, 1, 2), 1, 1.5);
  EXPECT_DOUBLE_EQ(stretched.frequency[2].time, 2.5);
  for (const auto& [time, pitch] :
       {std::pair(0.5, 100), std::pair(2.4, 102), std::pair(2.6, 98), std::pair(3.5, 105)}) {
    EXPECT_NEAR(stretched.pitchAt(time), pitch, 1e-9);
  }
  EXPECT_NEAR(withPointsStretched(note, runOf(CurveId::Frequency, 1, 2), 1, 9).frequency[2].time, 3, 1e-4);
}

TEST(GroupEdits, AReplacedStretchLeavesThePitchesAroundIt) {
  const Note note = noteWithPitches({100, 102, 98, 105});
  const Note joined = withStretchReplaced(note, CurveId::Frequency, Curve({{1.01, 7.4}, {2.99, 230}})).note;
  EXPECT_NEAR(joined.pitchAt(2), (230 - 7.4) / 1.98, 1e-9);
  EXPECT_NEAR(wrapped(joined.cyclesAt(1.01)), 0.4, 1e-9);
  for (const Seconds time : {0.5, 1.005, 2.995, 3.5}) {
    EXPECT_NEAR(joined.pitchAt(time), note.pitchAt(time), 1e-6) << time;
  }
}

TEST(GroupEdits, PointsThatAreFarFromAReplacedStretchKeepTheirPlaceInTheWave) {
  const Note note = noteWithPitches({100, 100, 100, 100});
  const Note joined = withStretchReplaced(note, CurveId::Frequency, Curve({{1.9, 0.2}, {2.1, 25.1}})).note;
  EXPECT_EQ(joined.cyclesAt(1), 100);
  EXPECT_NEAR(joined.cyclesAt(3), 305, 1e-9);
}

TEST(GroupEdits, APartialKeepsItsDetuningWhenItsPointsAreStretchedOrPasted) {
  Note note = sineNote(100, 0.5, 4);
  note.overtones.push_back({1, 1, Curve::constant(1), Curve({{0, 0}, {1, 30}, {2, 70}, {4, 130}})});
  const CurveId phase = phaseCurveOf({});
  const auto detuningOf = [&](const Note& edited, Seconds time) {
    return curveOf(edited, phase).pieceAt(time).slopeAt(time);
  };
  const Note stretched = withPointsStretched(note, runOf(phase, 1, 2), 1, 1.5);
  EXPECT_NEAR(detuningOf(stretched, 2.2), 40, 1e-9);
  EXPECT_NEAR(detuningOf(stretched, 3), 30, 1e-9);
  const Note pasted = withPointsPasted(note, copyOfPoints(note, runOf(phase, 1, 2)), {2.5, PartialId{}}).note;
  for (const auto& [time, detuning] : {std::pair(2.2, 30), std::pair(3.0, 40), std::pair(3.8, 30)}) {
    EXPECT_NEAR(detuningOf(pasted, time), detuning, 1e-9) << time;
  }
}

TEST(GroupEdits, LockedPointsOutlastAReplacement) {
  Note note = sineNote(100, 0.5, 1);
  note.amplitude = Curve({{0, 0.1}, {0.4, 0.9, true}, {0.5, 0.8}, {1, 0.1}});
  EXPECT_EQ(withStretchReplaced(note, CurveId::Amplitude, Curve({{0.2, 0.3}, {0.7, 0.3}})).note.amplitude,
            Curve({{0, 0.1}, {0.2, 0.3}, {0.4, 0.9, true}, {0.7, 0.3}, {1, 0.1}}));
}

TEST(GroupEdits, ThinningTakesThePointsThatDoNothing) {
  Note note = sineNote(100, 0.5, 1);
  note.amplitude = Curve({{0, 0.1}, {0.1, 0.3}, {0.2, 0.5}, {0.5, 0.2}, {0.75, 0.3}, {1, 0.4}});
  const EditedGroup thinned = withPointsThinned(note, runOf(CurveId::Amplitude, 0, 5));
  ASSERT_EQ(thinned.note.amplitude.size(), 4);
  EXPECT_EQ(thinned.points, runOf(CurveId::Amplitude, 0, 3));
  for (const Point& point : note.amplitude.points()) {
    EXPECT_NEAR(thinned.note.amplitude.valueAt(point.time), point.value, 1e-6);
  }
}

TEST(GroupEdits, TextThatIsNoCopyOfPointsIsRefused) {
  const std::string head = R"({"format": "wavematch-points", "version": 1, )";
  for (
      const std::string& text :
      {std::string(), std::string("[1"), head + R"("level": 3})",
       head + R"("level": {"smooth": false, "points": [{"time": 0.5, "value": -1}]}})",
       head +
           R"("level": {"smooth": false, "points": [{"time": 0.5, "value": 1}, {"time": 0.2, "value": 1}]}})",
       head +
           R"("frequency": {"smooth": true, "points": [{"time": 0.1, "value": 2}, {"time": 0.2, "value": 1}]}})"}) {
    EXPECT_THROW(withPointsPasted(sineNote(100, 0.5, 1), text, {}), std::invalid_argument) << text;
  }
}

TEST(GroupEdits, AShakyStrokeGetsAPointForEachCornerAndNoMore) {
  std::mt19937 random(3);
  const Curve wanted({{0.1, 0.1}, {0.3, 0.8}, {0.5, 0.4}, {0.9, 0.4}});
  constexpr double kPixel = 1.0 / 180;
  std::vector<StrokeSample> stroke;
  for (int x = 100; x <= 900; ++x) {
    stroke.push_back({x / 1000.0, wanted.valueAt(x / 1000.0) + kPixel * uniform(random, -1.5, 1.5), kPixel});
  }
  const Curve drawn = withStrokeDrawn(sineNote(100, 0.5, 1), CurveId::Amplitude, stroke).amplitude;
  EXPECT_EQ(drawn.countUpTo(0.91) - drawn.countUpTo(0.09), 4);
  for (const Point& corner : wanted.points()) {
    EXPECT_NEAR(drawn.valueAt(corner.time), corner.value, 2 * kPixel);
  }
}

TEST(GroupEdits, AShortStrokeLeavesTheRestOfALongStretchAsItWas) {
  const Note note = noteWithPitches({100, 100, 100});
  std::vector<StrokeSample> levels;
  std::vector<StrokeSample> pitches;
  for (int x = 0; x <= 100; ++x) {
    levels.push_back({1.4 + x / 1000.0, 0.1, 0.005});
    pitches.push_back({1.4 + x / 1000.0, 103 + std::sin(x / 16.0), 0.05});
  }
  const Note drawn =
      withStrokeDrawn(withStrokeDrawn(note, CurveId::Amplitude, levels), CurveId::Frequency, pitches);
  EXPECT_NEAR(drawn.amplitude.valueAt(1.45), 0.1, 1e-6);
  EXPECT_NEAR(drawn.pitchAt(1.45), 103, 0.2);
  for (const Seconds time : {0.5, 1.1, 1.35, 1.55, 1.8, 2.5}) {
    EXPECT_NEAR(drawn.amplitude.valueAt(time), 0.5, 1e-6) << time;
    EXPECT_NEAR(centsBetween(100, drawn.pitchAt(time)), 0, 5) << time;
  }
}

TEST(GroupEdits, FollowingTheRecordingRoundALockedPointLeavesNoSharpNotch) {
  const Recording recording = analyseRecording(steadyTone(1, 220, {0.5}));
  Note note = sineNote(220, 0.5, 1);
  note.amplitude = Curve({{0, 0.2}, {0.5, 0.05, true}, {1, 0.2}});
  Progress progress;
  const Curve traced = withRecordingFollowed(recording, note, CurveId::Amplitude, {0, 1}, progress).amplitude;
  EXPECT_EQ(traced.valueAt(0.5), 0.05);
  EXPECT_LT(std::max(traced.valueAt(0.49), traced.valueAt(0.51)), 0.25);
  EXPECT_NEAR(traced.valueAt(0.3), 0.5, 0.02);
}

TEST(GroupEdits, AnyRunOfThemLeavesAValidNote) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 150; ++trial) {
    Note note = randomNote(random, trial % 2 == 0 ? CurveShape::Linear : CurveShape::Smooth, 12);
    for (int step = 0; step < 12; ++step) {
      PointIds chosen;
      for (const CurveId id : curvesOf(note)) {
        for (Index i = 0; i < curveOf(note, id).size(); ++i) {
          if (random() % 3 != 0) {
            chosen.insert({id, i});
          }
        }
      }
      if (chosen.empty()) {
        continue;
      }
      note = withPointsLocked(
          note, {*std::next(chosen.begin(), static_cast<Index>(random() % chosen.size()))}, step % 4 == 0);
      const Seconds time = uniform(random, 0, 1);
      const std::vector<StrokeSample> stroke{
          {time / 2, 300, 1}, {0.7 * time, uniform(random, 200, 400), 1}, {time, 250, 1}};
      const std::array<std::function<Note()>, 5> edits{
          [&] { return withPointsScaled(note, chosen, uniform(random, 0, 30)); },
          [&] { return withPointsStretched(note, chosen, time, uniform(random, -1, 3)); },
          [&] { return withPointsThinned(note, chosen).note; },
          [&] { return withPointsPasted(note, copyOfPoints(note, chosen), {.start = time}).note; },
          [&] {
            return withStrokeDrawn(note, step % 2 == 0 ? CurveId::Frequency : CurveId::Amplitude, stroke);
          }};
      const std::size_t edit = random() % edits.size();
      ASSERT_NO_THROW(note = edits.at(edit)(); validate(note)) << "trial " << trial << ", edit " << edit;
    }
  }
}

}  // namespace
}  // namespace wavematch::test
