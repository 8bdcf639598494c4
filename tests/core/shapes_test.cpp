#include <gtest/gtest.h>

#include <numeric>

#include "core/io/project/shapes_file.h"
#include "core/model/layers.h"
#include "core/synth/synth.h"
#include "core/timbre/grains/k_means.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Shapes shapesOfRows(const Rows& rows) {
  return learnShapes({{"note", {220, 0, 1, rows}}});
}

void expectRow(const Row& actual, const Row& expected, double tolerance) {
  ASSERT_GE(actual.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    EXPECT_NEAR(actual[i], expected[i], tolerance) << i;
  }
}

TEST(Shapes, OneEnvelopeForAllHarmonicsIsOneShape) {
  const Shapes shapes = shapesOfRows({{1, 2, 2}, {0.5, 1, 1}, {1.0 / 3, 2.0 / 3, 2.0 / 3}});
  expectRow(shapes.bases[0], {1.0 / 3, 2.0 / 3, 2.0 / 3}, 1e-12);
  expectRow(shapes.cumulativePercent, {100}, 1e-9);
  EXPECT_NEAR(shapes.notes[0].weights[1][0], 1.5, 1e-12);
}

TEST(Shapes, TheyAreUncentredAndServeANoteOutsideTheSet) {
  const Rows rows{{4, 4, 2, 2}, {2, 2, 4, 4}};
  expectRow(principalAxes(rows, 2).energies, {72, 8}, 1e-9);
  const Shapes shapes = parseShapes(formatShapes(shapesOfRows(rows)));
  expectRow(shapes.cumulativePercent, {90, 100}, 1e-9);
  expectRow(shapes.bases[1], {0.5, 0.5, -0.5, -0.5}, 1e-12);
  expectRow(shapes.notes[0].weights[1], {6, -2}, 1e-12);
  EXPECT_NEAR(rangeOf(shapes, 1, 1).low, -2, 1e-12);

  const HarmonicEnvelopes outside{220, 0, 1, {{5, 3, 1, 1}}};
  const Rows weights = weightsOf(shapes, outside);
  expectRow(weights[0], {5, 3}, 1e-12);
  expectRow(envelopesOf(shapes, weights, 2, outside).levels[0], {4, 4, 1, 1}, 1e-12);
  EXPECT_NEAR(fitOf(shapes, {{"", outside}}).cumulativePercent[1], 100 * 34.0 / 36, 1e-9);
  expectRow(weightsBetween(shapes.notes[0].weights, weights, 0.5)[1], {3, -1}, 1e-12);
}

TEST(Shapes, VersionOneOfTheirFileOpensWhole) {
  const Shapes shapes = loadShapes(sourceFolder() / "tests/data/shapes-1.json");
  EXPECT_EQ(shapes.cumulativePercent, (Row{90, 100}));
  EXPECT_EQ(shapes.bases.at(1), (Row{0.5, 0.5, -0.5, -0.5}));
  EXPECT_EQ(shapes.notes.at(0).name, "oboe");
  EXPECT_EQ(shapes.notes.at(0).weights, (Rows{{6, 2}, {6, -2}}));
}

TEST(Shapes, TheErrorIsTheSumOfTheEigenvaluesLeftOut) {
  std::mt19937 random(7);
  Rows rows(30, Row(12));
  for (Row& row : rows) {
    std::ranges::generate(row, [&] { return uniform(random, 0, 1); });
  }
  const PrincipalAxes found = principalAxes(rows, 12);
  for (Index count = 1; count <= 5; ++count) {
    double error = 0;
    for (const Row& row : rows) {
      error += squaredDistance(row, weightedSum(found.axes, weightsOn(found.axes, row), count));
    }
    EXPECT_NEAR(error, std::reduce(found.energies.begin() + count, found.energies.end()), 1e-9);
    Row unit(12);
    unit[count] = 1;
    expectRow(weightsOn(found.axes, found.axes[count]), unit, 1e-12);
  }
}

TEST(Shapes, OfAPluckedDecay) {
  Rows rows(20, Row(75));
  for (int k = 1; k <= 20; ++k) {
    for (int j = 0; j < 75; ++j) {
      rows[k - 1][j] = std::exp(-k * (j + 0.5) * kEnvelopeStep / 2) / k;
    }
  }
  EXPECT_NEAR(principalAxes(rows, 1).energies[0], 30.4026, 1e-4);
  const Shapes shapes = shapesOfRows(rows);
  expectRow(shapes.cumulativePercent, {97.356, 99.835, 99.990}, 1e-3);
  for (int i = 0; i < 5; ++i) {
    const Row& basis = shapes.bases[i];
    EXPECT_EQ(std::transform_reduce(basis.begin() + 1, basis.end(), basis.begin(), 0, std::plus(),
                                    [](double a, double b) { return a * b < 0 ? 1 : 0; }),
              i);
  }
}

TEST(Shapes, ASineReadsAsItsAmplitudeOnOrBetweenBins) {
  for (const Hertz pitch : {440.39, 454.15}) {
    const HarmonicEnvelopes found = harmonicEnvelopes(
        signalOf(
            76800.0 / 28185, [pitch](Seconds t) { return 0.5 * std::cos(kTwoPi * pitch * t); }, 28185),
        pitch, 500);
    ASSERT_EQ(found.points(), 75);
    EXPECT_NEAR(found.onset + kEnvelopeStep / 2, 0.01817, 1e-5);
    EXPECT_NEAR(found.peak * found.levels[0][30], 0.5, 1e-3);
  }
}

TEST(Shapes, TheGuitarsAirModeHasLaughlinsEnvelope) {
  Note note = sineNote(220, 1, 1);
  note.cycle.harmonics[0].level = 0.5;
  const Resonance air = withGuitarBody(note).resonances.at(0);
  EXPECT_EQ(air.frequency, 103);
  expectRow(air.level.sampled(Row{0, 0.04, 0.1, 0.2}), {0.1, 0.04, 0.01, 0}, 1e-12);
}

TEST(Shapes, AppliedEnvelopesAreHeardWhateverTheAmplitudeCurve) {
  const Signal sound = mixed(shaped(steadyTone(1, 220, {0.5}), [](Seconds t) { return std::exp(-t); }),
                             shaped(steadyTone(1, 220, {0, 0.3}), [](Seconds t) { return t; }));
  Note note = sineNote(220, 1, 1);
  note.amplitude = Curve({{0, 2}, {1, 0.5}});
  const Signal heard = render(withEnvelopes(note, harmonicEnvelopes(sound, 220, 75)));
  const std::span middle = std::span(heard.samples).subspan(20050, 4000);
  EXPECT_NEAR(levelAt(middle, 44100, 220), 0.5 * std::exp(-0.5), 0.003);
  EXPECT_NEAR(levelAt(middle, 44100, 440), 0.15, 0.003);
}

}  // namespace

}  // namespace wavematch::test
