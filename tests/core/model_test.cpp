#include <gtest/gtest.h>

#include "core/model/edits/edits.h"
#include "core/model/pitch_name.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(Curve, LinearJoinsItsPointsAndHoldsItsEnds) {
  const Curve curve({{1, 2}, {3, 6}, {4, 0}});
  EXPECT_EQ(curve.sampled(std::vector<Seconds>{0, 1, 2, 3, 3.5, 9}), (std::vector<double>{2, 2, 4, 6, 3, 0}));
}

TEST(Curve, SmoothHasThePchipSlopes) {
  // Secants 1 and 3: the ends get (3·1 − 3)/2 and (3·3 − 1)/2, the middle their harmonic mean.
  const Curve curve({{0, 0}, {1, 1}, {2, 4}}, CurveShape::Smooth);
  EXPECT_DOUBLE_EQ(smoothSlope(curve.points(), 0), 0);
  EXPECT_DOUBLE_EQ(smoothSlope(curve.points(), 1), 1.5);
  EXPECT_DOUBLE_EQ(smoothSlope(curve.points(), 2), 4);
  EXPECT_DOUBLE_EQ(curve.valueAt(0.5), 0.5 - 1.5 / 8);
  EXPECT_DOUBLE_EQ(Curve({{0, 0}, {2, 1}}, CurveShape::Smooth).valueAt(0.5), 0.25);
}

TEST(Curve, SmoothNeverOvershoots) {
  std::mt19937 random(2);
  for (int round = 0; round < 50; ++round) {
    const Curve curve = randomNote(random, CurveShape::Smooth, 8).amplitude;
    for (Index i = 0; i + 1 < curve.size(); ++i) {
      const double value = curve.valueAt(uniform(random, curve[i].time, curve[i + 1].time));
      ASSERT_LE((value - curve[i].value) * (value - curve[i + 1].value), 1e-12);
    }
  }
}

TEST(Curve, AnyBookmarkFindsTheSamePiece) {
  for (const Curve& curve :
       {Curve(), Curve::constant(2), Curve({{1, 0}, {2, 3}, {4, 1}}, CurveShape::Smooth)}) {
    for (const Seconds time : {-1.0, 0.0, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0}) {
      for (std::uint16_t bookmark : std::array<std::uint16_t, 6>{0, 1, 2, 3, 4, 65535}) {
        EXPECT_EQ(curve.pieceNear(time, bookmark).powers, curve.pieceAt(time).powers);
        EXPECT_EQ(bookmark, curve.countUpTo(time));
      }
    }
  }
}

TEST(Curve, RefusesTimesThatDoNotRise) {
  EXPECT_THROW(Curve({{1, 0}, {1, 1}}), std::invalid_argument);
  EXPECT_THROW(Curve({{0, NAN}}), std::invalid_argument);
}

TEST(Note, TheWaveRunsOnAtItsOwnFrequencyBeyondThePoints) {
  Note note = sineNote(100, 1, 1);
  EXPECT_DOUBLE_EQ(note.cyclesAt(-0.5), -50);
  note.frequency = Curve({{0.2, 10}, {0.4, 50}});
  EXPECT_DOUBLE_EQ(note.cyclesAt(0), -10);
  EXPECT_DOUBLE_EQ(note.pitchAt(0.3), 200);
  EXPECT_DOUBLE_EQ(note.cyclesAt(1.4), 150);
}

TEST(Cycle, SurvivesAPeriodOfAnyLength) {
  const Harmonics harmonics{{0.5, 0.3}, {0, 0}, {0.2, -2}};
  const Harmonics again = harmonicsOfPeriod(periodOf(harmonics, 601));
  ASSERT_EQ(again.size(), 300U);
  for (int i = 0; i < 3; ++i) {
    EXPECT_LT(std::abs(again[i].phasor() - harmonics[i].phasor()), 1e-6);
  }
}

TEST(Cycle, IsShiftedAndScaledIntoThePlaceOfAnother) {
  const Harmonics present{{0.5, 0.3}, {0.4, 1}, {0.2, -2}};
  const Harmonics fitted = fittedInPlaceOf(scaled(shifted(present, 0.31), 7), present);
  for (int i = 0; i < 3; ++i) {
    EXPECT_LT(std::abs(fitted[i].phasor() - present[i].phasor()), 1e-4);
  }
}

TEST(Edits, PointsStopAtNeighboursEndsAndZero) {
  Note note = sineNote(100, 1, 1);
  note.amplitude = Curve({{0.1, 1}, {0.5, 1}, {0.8, 1}});
  const Point stopped = withPointsMoved(note, {{CurveId::Amplitude, 1}}, 5, -9).amplitude[1];
  EXPECT_NEAR(stopped.time, 0.8 - 1.0 / 44100, 1e-12);
  EXPECT_EQ(stopped.value, 0);
  const Curve together =
      withPointsMoved(note, {{CurveId::Amplitude, 0}, {CurveId::Amplitude, 1}}, -5, 0).amplitude;
  EXPECT_DOUBLE_EQ(together[0].time, 0);
  EXPECT_DOUBLE_EQ(together[1].time, 0.4);
}

TEST(Edits, RetuningAStretchKeepsTheOthersTimesAndPitches) {
  std::mt19937 random(3);
  const Note note = randomNote(random, CurveShape::Linear);
  const Note retuned = withStretchRetuned(note, 3, 2.5);
  for (Index i = 0; i < note.frequency.size(); ++i) {
    const Seconds time = note.frequency[i].time;
    EXPECT_EQ(retuned.frequency[i].time, time);
    EXPECT_NEAR(retuned.pitchAt(time) - note.pitchAt(time),
                i == 2 ? 2.5 / (note.frequency[3].time - time) : 0, 1e-9);
  }
}

Note randomEdit(const Note& note, std::mt19937& random) {
  const std::vector<CurveId> curves = curvesOf(note);
  const CurveId curve = curves[random() % curves.size()];
  PointIds points;
  for (Index i = 0; i < curveOf(note, curve).size(); ++i) {
    if (random() % 4 == 0) {
      points.insert({curve, i});
    }
  }
  const Seconds time = uniform(random, -0.2, 1.2);
  switch (random() % 8) {
    case 0:
      return withoutPoints(note, points);
    case 1:
      return withPointsMoved(note, points, uniform(random, -1, 1), uniform(random, -1, 1));
    case 2:
      return points.empty() ? note : withPointValue(note, *points.begin(), uniform(random, -100, 900));
    case 3: {
      const Insertion stretch = withStretchAt(note, time);
      return withStretchRetuned(stretch.note, stretch.point.index, uniform(random, -300, 300));
    }
    case 4:
      return withLowerCurve(withShape(note, curve, static_cast<CurveShape>(random() % 2)), random() % 2 == 0);
    default:
      return withPointAt(note, curve, time).note;
  }
}

TEST(Edits, AnySequenceLeavesAValidNote) {
  std::mt19937 random(4);
  Note note = randomNote(random, CurveShape::Linear);
  for (int step = 0; step < 5000; ++step) {
    ASSERT_NO_THROW(validate(note = randomEdit(note, random))) << step;
  }
}

TEST(PitchNames, AreReadAsPeopleTypeThem) {
  for (const char* text : {"A#3", "a#3", "As3", "Bb3", "B♭3", "A♯3", "233.082", "233,082 Hz", " bb3 "}) {
    EXPECT_NEAR(parsePitch(text).value_or(0), 233.082, 1e-3) << text;
  }
  for (const char* text : {"", "H4", "A", "A4x", "-3", "0", "nan", "inf", "A99"}) {
    EXPECT_FALSE(parsePitch(text)) << text;
  }
  EXPECT_EQ(noteName(261.6), "C4");
  EXPECT_EQ(noteName(27.5), "A0");
  EXPECT_NEAR(centsFromNote(440 * ratioOfCents(-30)), -30, 1e-9);
}

}  // namespace
}  // namespace wavematch::test
