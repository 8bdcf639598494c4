#include "core/model/edits/anchoring.h"

#include <gtest/gtest.h>

#include "core/analysis/slips.h"
#include "core/synth/synth.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Note markedNote(Seconds mark) {
  Note note = sineNote(440, 1, 4);
  note.cycle.sourceTime = mark;
  return note;
}

TEST(Anchor, KeepsTheWaveAtTheMarkWhereverTheFirstPointIsPulled) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const Seconds mark = uniform(random, 0.1, 3.9);
    const Seconds time = std::fmod(mark + uniform(random, 0.1, 3.9), 4);
    const Note note = markedNote(mark);
    const Insertion added = withAnchoredPointAt(note, CurveId::Frequency, time);
    EXPECT_EQ(pointOf(added.note, added.point).time, time);
    const Note pulled = withPointsMoved(added.note, {added.point}, 0.001, 0);
    for (const Seconds kept : {mark, time > mark ? 0 : note.duration()}) {
      EXPECT_NEAR(pulled.cyclesAt(kept), note.cyclesAt(kept), 1e-9);
    }
  }
}

TEST(Anchor, IsAddedOnlyWhereItIsNeeded) {
  const auto countAfter = [](const Note& note, Seconds time) {
    return withAnchoredPointAt(note, CurveId::Frequency, time).note.frequency.size();
  };
  EXPECT_EQ(countAfter(markedNote(1), 1.002), 1);
  EXPECT_EQ(countAfter(sineNote(440, 1, 4), 2), 1);
  EXPECT_EQ(countAfter(withPointAt(markedNote(1), CurveId::Frequency, 2).note, 3), 2);
  EXPECT_EQ(countAfter(withPointAt(markedNote(1), CurveId::Frequency, 3).note, 2), 3);
  EXPECT_TRUE(withAnchoredPointAt(markedNote(1), CurveId::Amplitude, 2).note.frequency.empty());
}

TEST(Slip, IsTakenOutOnlyBetweenPointsThatAreInStep) {
  const Recording recording = analyseRecording(render(markedNote(1)));
  const auto afterSlipOf = [&](Cycles slip) {
    const Note note =
        withCurve(markedNote(1), CurveId::Frequency, Curve({{1, 440}, {2, 880}, {3, 1320 + slip}}));
    return withoutSlipsBeside(note, 1, recording).frequency[2].value - 1320;
  };
  EXPECT_EQ(afterSlipOf(1), 0);
  EXPECT_EQ(afterSlipOf(-2), 0);
  EXPECT_EQ(afterSlipOf(1.25), 1.25);
  EXPECT_EQ(afterSlipOf(20), 20);
}

TEST(TakenPitch, PiecesInAnyOrderLieWhereOneStrokeWould) {
  const OfTime vibrato = vibratoCycles(441, 30);
  std::vector<Point> points;
  for (int i = 0; i <= 200; ++i) {
    points.push_back({i * 0.02, vibrato(i * 0.02)});
  }
  const Curve fitted(points, CurveShape::Smooth);
  std::mt19937 random(2);
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<TimeRange> pieces;
    pieces.reserve(5);
    for (int i = 0; i < 5; ++i) {
      // They overlap, or leave a gap.
      pieces.push_back({std::max(0.0, 0.8 * i + uniform(random, -0.1, 0.15)),
                        std::min(4.0, 0.8 * (i + 1) + uniform(random, -0.15, 0.1))});
    }
    std::ranges::shuffle(pieces, random);
    Note note = markedNote(uniform(random, 0.2, 3.8));
    for (const TimeRange piece : pieces) {
      note = withPitchTakenFrom(fitted, note, piece);
    }
    for (const TimeRange piece : pieces) {
      const Seconds time = uniform(random, piece.start + 0.05, piece.end - 0.05);
      EXPECT_NEAR(wrapped(note.cyclesAt(time) - fitted.valueAt(time)), 0, 0.02) << trial << " at " << time;
    }
    for (int i = 1; i < 4000; ++i) {
      ASSERT_LT(std::abs(centsBetween(441, note.pitchAt(i / 1000.0))), 50) << trial << " at " << i << " ms";
    }
  }
}

}  // namespace
}  // namespace wavematch::test
