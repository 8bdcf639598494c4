#include "core/io/project/rounded_note.h"

#include <gtest/gtest.h>

#include "core/io/project/project.h"
#include "core/synth/synth.h"
#include "tests/support/changing_notes.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

constexpr std::array kRoundings{Rounding::Fine, Rounding::Coarse};

/// How far the change lies under the sound, in the worse channel.
Decibels roundingMarginOf(const Note& exact, const Note& rounded) {
  Decibels margin = 200;
  for (const Side side : sidesOf(exact)) {
    const Signal sound = render(channelOf(exact, side));
    const Signal change =
        mixed(sound, shaped(render(channelOf(rounded, side)), [](Seconds /*time*/) { return -1; }));
    margin = std::min(margin, decibelsOfGain(rmsOf(sound.samples)) - decibelsOfGain(rmsOf(change.samples)));
  }
  return margin;
}

TEST(RoundedNote, RandomNotesKeepTheirWaveAndDoNotChangeAgain) {
  std::mt19937 random(1);
  for (int i = 0; i < 12; ++i) {
    const Note note = i % 2 == 0 ? randomStereoNote(random, 0.3) : randomPointedNote(random, 4, 0.3);
    for (const Rounding rounding : kRoundings) {
      const Note rounded = roundedNote(note, rounding);
      EXPECT_GT(roundingMarginOf(note, rounded), rounding == Rounding::Fine ? 45 : 35) << i;
      EXPECT_LT(formatProject({rounded}, "/").size(), 0.8 * formatProject({note}, "/").size()) << i;
      const Note read = parseProject(formatProject({rounded}, "/"), "/").note;
      EXPECT_EQ(read, rounded) << i;
      EXPECT_EQ(roundedNote(read, rounding), rounded) << i;
      EXPECT_EQ(roundedNote(read, Rounding::Fine), rounded) << i;
    }
  }
}

TEST(RoundedNote, TiedCurvesStayTied) {
  std::mt19937 random(2);
  for (int i = 0; i < 20; ++i) {
    const Note note = roundedNote(randomStereoNote(random), Rounding::Fine);
    const Overtone& left = note.overtones.front();
    const PartialCurves right = partsOf(note, Side::Right).overtones.front();
    EXPECT_EQ(withGain(left.level, gainBetween(left.level, right.level).value_or(-1)), right.level);
    EXPECT_EQ(withTurn(left.phase, turnBetween(left.phase, right.phase).value_or(100)), right.phase);
  }
}

TEST(RoundedNote, PhasesTooFarApartForATurnAreStoredAsCurves) {
  Note left = sineNote(220, 0.5, 1);
  left.resonances = {{100, Curve::constant(0.1), Curve::constant(0)}};
  Note right = left;
  right.resonances[0].phase = Curve::constant(2e6);
  const Note note = roundedNote(stereoOf(left, right), Rounding::Fine);
  EXPECT_EQ(parseProject(formatProject({note}, "/"), "/").note, note);
}

TEST(RoundedNote, AVeryQuietTailIsRightWhenItIsTurnedUp) {
  Note note = sineNote(220, 0.5, 1);
  const auto falling = [](double start) {
    std::vector<Point> points(30);
    for (int i = 0; i < 30; ++i) {
      points[i] = {i / 29.0, start * gainOfDecibels(-5.1 * i)};
    }
    return Curve(points);
  };
  note.amplitude = falling(0.9);
  note.overtones = {{2, 2.001, falling(1e-3 / 3), Curve::constant(1)}};
  note.noise.bands = {{100, 2000, falling(1e-4 / 3)}};
  const Note rounded = roundedNote(note, Rounding::Coarse);
  for (int step = 0; step < 1000; ++step) {
    const auto changeOf = [time = step / 1000.0](const Curve& from, const Curve& to) {
      return std::abs(decibelsOfGain(to.valueAt(time) / from.valueAt(time)));
    };
    EXPECT_LT(changeOf(note.amplitude, rounded.amplitude), 0.02);
    EXPECT_LT(changeOf(note.overtones[0].level, rounded.overtones[0].level), 0.4);
    EXPECT_LT(changeOf(note.noise.bands[0].level, rounded.noise.bands[0].level), 0.4);
  }
}

TEST(RoundedNote, PointsThatAllButTouchKeepTheirOrder) {
  Note note = sineNote(220, 0.5, 1);
  const Seconds time = 1.0 / 3;
  note.amplitude = Curve({{time, 1e-300}, {std::nextafter(time, 1.0), 1}, {time + 1e-9, 0, true}, {1, 1e9}});
  note.frequency = Curve({{0.1, 22}, {0.1 + 1e-11, 22 + 1e-9}, {0.7, 22 + 2e-9}});
  const Note rounded = roundedNote(note, Rounding::Coarse);
  EXPECT_NE(rounded, note);
  EXPECT_NO_THROW(validate(rounded));
  EXPECT_TRUE(rounded.amplitude[2].locked);
}

TEST(RoundedNote, NoiseKeepsItsSamplesAlsoWhereItsSpectrumLiesNearHalfADecibel) {
  Note note = sineNote(220, 0, 0.2);
  note.amplitude = Curve::constant(1);
  note.cycle.harmonics = {{0, 0}};
  note.noise.bands = {{1000.0 / 3,
                       10000.0 / 3,
                       Curve::constant(0.1),
                       {-2.51, -3.49, 0, -7.0 / 3},
                       NoiseFollows::Key,
                       1.0 / 3}};
  const Note rounded = roundedNote(note, Rounding::Fine);
  EXPECT_EQ(rounded.noise.bands[0].spectrum, (std::vector{-2.6, -3.4, 0.0, -2.3}));
  EXPECT_GT(roundingMarginOf(note, rounded), 30);
}

}  // namespace
}  // namespace wavematch::test
