#include "core/synth/synth.h"

#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/compat/wave_cache.h"
#include "core/io/project/project.h"
#include "core/model/edits/edits.h"
#include "core/synth/wave_sketch.h"
#include "tests/support/reference_renderer.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Note withPartials(Note note) {
  const Curve level({{0.1, 0.3}, {0.4, 0.05}, {0.5, 0}, {0.6, 0}, {0.9, 0.1}}, CurveShape::Smooth);
  const Curve phase({{0, 1}, {0.33, -40}, {1, 3}});
  note.overtones = {{2, 2.01, level, phase}, {30, 900, level, phase}};
  note.resonances = {{103, level, phase}};
  return note;
}

Note brightNote(Hertz pitch) {
  Note note = sineNote(pitch, 0.01, 1);
  note.cycle.harmonics.assign(1000, {1, 0.5});
  return note;
}

TEST(Synth, FollowsTheFormula) {
  std::mt19937 random(1);
  for (int round = 0; round < 8; ++round) {
    Note note = randomNote(random, static_cast<CurveShape>(round % 2));
    if (round >= 2) {
      note.lowerAmplitude = randomNote(random, CurveShape::Smooth).amplitude;
    }
    note = round >= 4 ? withPartials(note) : note;
    EXPECT_GT(
        matchOf(referenceRenderingOf(formatProject({note}, {})).on(Side::Left).samples, render(note).samples),
        95)
        << round;
  }
}

TEST(Synth, AnyStretchEqualsThatStretchOfTheWhole) {
  std::mt19937 random(2);
  Note note = withPartials(randomNote(random, CurveShape::Smooth));
  note.cycle.harmonics.resize(300, {0.01, 1});
  const Signal whole = render(note, 48000);
  const Synth synth(note, 48000);
  for (int round = 0; round < 40; ++round) {
    const auto first = static_cast<Frames>(uniform(random, 0, 47000));
    std::vector<float> part(1 + random() % 999);
    synth.render(first, part);
    ASSERT_EQ(part, excerpt(whole, first, std::ssize(part)).samples);
  }
}

TEST(Synth, AliasingIsUnderMinus90Decibels) {
  // Whole hertz over one second: every harmonic falls on a bin, and all other bins hold only faults.
  for (const int pitch : {31, 439, 1009, 4187, 21001}) {
    RealFft fft(44100);
    Synth(brightNote(pitch)).render(0, fft.samples());
    fft.forward();
    std::array<double, 2> power{};
    for (Index bin = 0; bin < std::ssize(fft.bins()); ++bin) {
      power.at(bin % pitch == 0 ? 0 : 1) += powerOf(fft.bins()[bin]);
    }
    EXPECT_LT(10 * std::log10(power[1] / power[0]), -90) << pitch;
  }
}

TEST(Synth, NothingFoldsUnderTheFundamentalOfAGlide) {
  Note note = brightNote(2000);
  std::vector<Point> points;
  for (int i = -10; i <= 110; ++i) {
    points.push_back({i / 100.0, glideCycles(2000, 9000, 1)(i / 100.0)});
  }
  note.frequency = Curve(points, CurveShape::Smooth);
  const Signal sound = render(note);
  for (int frequency = 100; frequency < 1200; frequency += 53) {
    EXPECT_LT(decibelsOfGain(levelAt(sound.samples, 44100, frequency) / 0.01), -100) << frequency;
  }
}

TEST(Synth, HarmonicsAreWholeUpToTheFade) {
  for (const Hertz pitch : {55.3, 441.7, 3000.0}) {
    const Signal sound = render(brightNote(pitch));
    EXPECT_NEAR(levelAt(sound.samples, 44100, pitch * std::floor(0.45 * 44100 / pitch)), 0.01, 1e-5) << pitch;
  }
}

TEST(Synth, DraggingALinearFrequencyPointChangesNoSampleBeyondItsNeighbours) {
  std::mt19937 random(3);
  for (Index point = 1; point < 5; ++point) {
    Note note = randomNote(random, CurveShape::Linear);
    note.cycle.harmonics.resize(400, {0.002, 1});
    const Signal before = render(note);
    const Signal after =
        render(withPointsMoved(note, {{CurveId::Frequency, point}}, uniform(random, -0.1, 0.1), 0));
    const TimeRange between{note.frequency[point - 1].time, note.frequency[point + 1].time};
    for (Frames i = 0; i < note.frames; ++i) {
      ASSERT_TRUE(before.samples[i] == after.samples[i] || between.contains(i / 44100.0)) << i;
    }
    EXPECT_GT(largestDifference(before.samples, after.samples), 0.05);
  }
}

TEST(Synth, AddingAPointToALinearCurveChangesNothing) {
  std::mt19937 random(4);
  const Note note = randomNote(random, CurveShape::Linear);
  Note added = note;
  for (const Seconds time : {0.0, 0.01, 0.37, 0.62, 1.0}) {
    added = withPointAt(withPointAt(added, CurveId::Amplitude, time).note, CurveId::Frequency, time).note;
  }
  ASSERT_EQ(added.frequency.size(), 11);
  EXPECT_LT(largestDifference(render(note).samples, render(added).samples), 1e-6);
}

TEST(Synth, ALoneFrequencyPointOnlyShiftsTheWave) {
  Note note = sineNote(333, 0.5, 0.2);
  note.cycle.harmonics.push_back({0.5, 1});
  const Insertion lone = withPointAt(note, CurveId::Frequency, 0.1);
  std::vector<float> earlier(note.frames);
  Synth(note).render(-37, earlier);
  EXPECT_LT(
      largestDifference(render(withPointsMoved(lone.note, {lone.point}, 37.0 / 44100, 0)).samples, earlier),
      1e-6);
}

TEST(WaveCache, EqualsAFreshRenderingAfterEveryEdit) {
  std::mt19937 random(5);
  const Signal recording = whiteNoise(0.9, 0.1);
  for (const CurveShape shape : {CurveShape::Linear, CurveShape::Smooth}) {
    Note note = randomNote(random, shape, 9);
    WaveCache cache(note, recording.samples);
    for (int step = 0; step < 60; ++step) {
      note = step % 20 == 10 ? withLowerCurve(note, !note.lowerAmplitude) : note;
      const CurveId curve = curvesOf(note)[random() % curvesOf(note).size()];
      const PointId id{curve, static_cast<Index>(random() % curveOf(note, curve).size())};
      note = step % 7 == 3
                 ? withPointAt(withoutPoints(note, {id}), curve, uniform(random, 0, 1)).note
                 : withPointsMoved(note, {id}, uniform(random, -0.02, 0.02), uniform(random, -0.1, 0.1));
      cache.update(note);
      const Signal fresh = render(note);
      ASSERT_EQ(largestDifference(cache.synthetic().samples(), fresh.samples), 0) << step;
      ASSERT_EQ(cache.difference().samples()[20000], recording.samples[20000] - fresh.samples[20000]);
    }
  }
}

TEST(WaveSketch, HasTheOutlineOfTheWavesThatItStandsFor) {
  Note note = sineNote(220, 1, 30);
  const auto recording = std::make_shared<const PeakedSamples>(render(note).samples);
  note.amplitude = Curve({{0, 0.1}, {10, 0.9}, {30, 0.2}});
  WaveTiles tiles(note, recording);
  for (const bool hasCarrier : {false, true}) {
    if (hasCarrier) {
      tiles.renew(tiles.whole());
      note.amplitude = Curve({{0, 0.7}, {30, 0.1}});
      tiles.setNote(note);
    }
    const WaveSketch sketch(tiles, tiles.whole(), 100000);
    for (Frames frame = 0; frame + 1000 < note.frames; frame += 50000) {
      const double gain = note.amplitude.valueAt(static_cast<double>(frame) / note.sampleRate);
      EXPECT_NEAR(sketch.extent(Wave::Synthetic, {frame, frame + 1000}).high, gain, 0.005);
      EXPECT_NEAR(sketch.extent(Wave::Difference, {frame, frame + 1000}).low, gain - 1, 0.01);
    }
  }
}

}  // namespace
}  // namespace wavematch::test
