#include <gtest/gtest.h>

#include <numeric>

#include "core/model/curve_points.h"
#include "core/model/edits/retiming.h"
#include "core/model/edits/steady_copies.h"
#include "core/synth/looped_sample.h"
#include "core/synth/voice.h"
#include "tests/support/changing_notes.h"
#include "tests/support/stereo_sounds.h"

namespace wavematch::test {
namespace {

Curve curveAlong(Seconds duration, Seconds step, const OfTime& value, CurveShape shape = CurveShape::Linear) {
  std::vector<Point> points;
  for (int i = 0; i * step <= duration; ++i) {
    points.push_back({i * step, value(i * step)});
  }
  return Curve(std::move(points), shape);
}

/// Held for 4 s at 220 Hz. The levels and phases of its three harmonics waver by chance.
Note waveringNote(Cents vibrato, unsigned seed = 1) {
  std::mt19937 random(seed);
  Note note = sineNote(220, 1, 4);
  note.amplitude = Curve({{0, 0}, {0.1, 1}, {3.8, 1}, {4, 0}});
  note.frequency = curveAlong(4, 0.01, vibratoCycles(220, vibrato), CurveShape::Smooth);
  for (int k = 1; k <= 3; ++k) {
    note.overtones.push_back(
        {k, 1.0 * k, curveAlong(4, 0.05, [&](Seconds) { return uniform(random, 0.9, 1.1) * 0.3 / k; }),
         curveAlong(4, 0.05, [&](Seconds) { return uniform(random, -0.02, 0.02); })});
  }
  return note;
}

Signal heldKeyOf(const Note& note, Hertz pitch, Seconds duration) {
  const PlayableNote playable(note, note.sampleRate);
  Signal sound{std::vector<float>(nearestWhole(duration * note.sampleRate)), note.sampleRate};
  Voice(playable, pitch, 1).addTo(sound.samples, 1);
  return sound;
}

/// From 3 to 17 s of the note at a length of 20 s, and of a key at its pitch.
std::array<Signal, 2> bothLongSoundsOf(const Note& note) {
  const auto middleOf = [](const Signal& sound) {
    return excerpt(sound, Frames{3} * sound.sampleRate, Frames{14} * sound.sampleRate);
  };
  return {middleOf(render(withDuration(note, 20))), middleOf(heldKeyOf(note, outlineOf(note).pitch, 17))};
}

/// The highest correlation of the fundamental's level with itself, 0.3 s or more later.
double repetitionIn(const Signal& sound) {
  constexpr Frames kFrame = 1764;
  constexpr Frames kHop = 441;
  std::vector<double> levels;
  for (Frames at = 0; at + kFrame <= sound.frames(); at += kHop) {
    levels.push_back(levelAt(std::span(sound.samples).subspan(at, kFrame), sound.sampleRate, 220));
  }
  const double mean = std::reduce(levels.begin(), levels.end()) / levels.size();
  std::ranges::transform(levels, levels.begin(), [mean](double level) { return level - mean; });
  const auto covariance = [&](Index lag) {
    return std::inner_product(levels.begin() + lag, levels.end(), levels.begin(), 0.0) /
           (std::ssize(levels) - lag);
  };
  double highest = 0;
  for (Index lag = 30; lag < std::ssize(levels) / 2; ++lag) {
    highest = std::max(highest, covariance(lag) / covariance(0));
  }
  return highest;
}

/// The times at which `values`, which lie `step` apart, rise through `level`.
std::vector<Seconds> risesThrough(std::span<const float> values, double level, Seconds step) {
  std::vector<Seconds> times;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i - 1] < level && values[i] >= level) {
      times.push_back((i - (values[i] - level) / (values[i] - values[i - 1])) * step);
    }
  }
  return times;
}

/// Of a click, which a few low sinusoids lack.
float largestBend(std::span<const float> samples) {
  float largest = 0;
  for (std::size_t i = 2; i < samples.size(); ++i) {
    largest = std::max(largest, std::abs(samples[i] - 2 * samples[i - 1] + samples[i - 2]));
  }
  return largest;
}

TEST(Wandering, AHeldNoteNeverRepeatsUnlessItsLoopIsMarked) {
  Note note = waveringNote(0);
  for (const Signal& sound : bothLongSoundsOf(note)) {
    EXPECT_LT(repetitionIn(sound), 0.5);
  }
  note.sustain = {true, {1, 2}};
  for (const Signal& sound : bothLongSoundsOf(note)) {
    EXPECT_GT(repetitionIn(sound), 0.9);
  }
}

TEST(Wandering, TheSameKeySoundsTheSameEachTime) {
  const Note note = waveringNote(20);
  EXPECT_EQ(heldKeyOf(note, 330, 9).samples, heldKeyOf(note, 330, 9).samples);
  EXPECT_EQ(withDuration(note, 15), withDuration(note, 15));
}

TEST(Wandering, EverySwingOfTheVibratoIsWholeAlsoWhereThePhasesHoldIt) {
  Note inFrequency = waveringNote(40);
  inFrequency.overtones = {{1, 1, Curve::constant(0.5), Curve::constant(0)}};
  Note inPhase = inFrequency;
  inPhase.frequency = {};
  inPhase.overtones[0].phase = curveAlong(4, 0.005, [cycles = vibratoCycles(220, 40)](Seconds time) {
    return kTwoPi * (cycles(time) - 220 * time);
  });
  for (const Note& note : {inFrequency, inPhase}) {
    for (const Signal& sound : bothLongSoundsOf(note)) {
      const std::vector<Seconds> crossings = risesThrough(sound.samples, 0, 1.0 / sound.sampleRate);
      std::vector<float> pitches;
      for (std::size_t i = 1; i < crossings.size(); ++i) {
        pitches.push_back(static_cast<float>(centsBetween(220, 1 / (crossings[i] - crossings[i - 1]))));
      }
      EXPECT_NEAR(peakOf(pitches), 40, 5);
      const std::vector<Seconds> swings = risesThrough(pitches, 0, 1.0 / 220);
      ASSERT_NEAR(swings.size(), 14 * 5.5, 2);
      for (std::size_t i = 1; i < swings.size(); ++i) {
        EXPECT_NEAR(swings[i] - swings[i - 1], 1 / 5.5, 0.012) << swings[i];
      }
    }
  }
}

TEST(Wandering, ANoteThatSwellsAndDullsIsHeldAtItsMeanSpectrum) {
  Note note = waveringNote(0);
  note.amplitude = Curve({{0, 0}, {0.2, 0.75}, {2, 1}, {3.8, 0.75}, {4, 0}});
  note.overtones[2].level = Curve({{0, 0.15}, {4, 0.04}});
  const TimeRange steady = outlineOf(note).steady.value();
  ASSERT_GT(steady.length(), 3);
  const Signal own =
      excerpt(render(note), nearestWhole(steady.start * 44100), nearestWhole(steady.length() * 44100));
  const auto riseOfThird = [&](const Signal& sound) {
    return 10 * std::log10(powerBetween(sound, 600, 720) / powerBetween(own, 600, 720));
  };
  for (const Signal& sound : bothLongSoundsOf(note)) {
    for (int second = 0; second < 14; ++second) {
      const Signal part = excerpt(sound, Frames{44100} * second, 44100);
      EXPECT_NEAR(levelOver(part, {0, 1}), levelOver(own, {0, own.duration()}), 0.4) << second;
      EXPECT_NEAR(riseOfThird(part), 0, 1.5) << second;
    }
    EXPECT_NEAR(riseOfThird(sound), 0, 1);
  }
}

TEST(Wandering, AScoopIsNotHeardAgain) {
  Note note = waveringNote(0);
  note.frequency = Curve({{0, 0}, {0.8, 0.8 * 208}, {4, 0.8 * 208 + 3.2 * 220}});
  EXPECT_NEAR(outlineOf(note).pitch, 220, 0.05);
  const Note longer = withDuration(note, 30);
  for (const Seconds time : probesOver({0.9, 30}, 300)) {
    EXPECT_NEAR(longer.pitchAt(time), 220, 0.5) << time;
  }
}

TEST(Wandering, AGlideIsHeldAtItsMiddle) {
  Note note = waveringNote(0);
  note.frequency = curveAlong(4, 0.05, glideCycles(219, 222, 4), CurveShape::Smooth);
  const Note longer = withDuration(note, 30);
  for (const Seconds time : probesOver({3, 27}, 200)) {
    EXPECT_NEAR(centsBetween(outlineOf(note).pitch, longer.pitchAt(time)), 0, 1) << time;
  }
}

TEST(Wandering, AVibratoThatStartsLateGoesOn) {
  Note note = waveringNote(0);
  note.frequency = curveAlong(
      4, 0.01,
      [](Seconds time) {
        return time < 1 / 5.5 * 7 ? 220 * time + vibratoCycles(220, 35)(0) : vibratoCycles(220, 35)(time);
      },
      CurveShape::Smooth);
  const Note longer = withDuration(note, 30);
  for (const Seconds time : probesOver({2, 29}, 100)) {
    Cents highest = 0;
    for (const Seconds near : probesOver({time, time + 0.25}, 25)) {
      highest = std::max(highest, centsBetween(220, longer.pitchAt(near)));
    }
    EXPECT_GT(highest, 25) << time;
  }
}

TEST(Wandering, ARegularTremoloKeepsItsRhythmAndItsDepth) {
  for (const Hertz rate : {0.9, 3.7}) {
    Note note = waveringNote(30);
    note.overtones = {{1, 1, Curve::constant(0.5), Curve::constant(0)}};
    note.amplitude =
        curveAlong(4, 0.01, [rate](Seconds time) { return 0.75 + 0.25 * std::sin(kTwoPi * rate * time); });
    note.sustain.held = true;
    const Note longer = withDuration(note, 20);
    const std::vector<double> sampled = longer.amplitude.sampled(probesOver({1, 19}, 1800));
    const std::vector<float> gains(sampled.begin(), sampled.end());
    const std::vector<Seconds> beats = risesThrough(gains, 0.95, 0.01);
    ASSERT_NEAR(beats.size(), 18 * rate, 1.5);
    for (std::size_t i = 1; i < beats.size(); ++i) {
      EXPECT_NEAR((beats[i] - beats[i - 1]) * rate, 1, 0.15) << beats[i];
    }
  }
}

TEST(Wandering, TheChannelsKeepInStepAlsoWhereOneSlipsByATurn) {
  Note note = stereoOf(waveringNote(10, 1), waveringNote(10, 2));
  for (PartialCurves& overtone : note.right.value().overtones) {
    overtone.phase = Curve({{0, 0}, {0.5, 0}, {0.55, kTwoPi}, {4, kTwoPi}});
  }
  const Sound longer = renderChannels(withDuration(note, 30));
  for (Frames second = 1; second < 29; ++second) {
    const Sound part = withEachChannel(
        longer, [&](const Signal& channel) { return excerpt(channel, second * 44100, 44100); });
    EXPECT_GT(correlationBetween(part, 100, 800), 0.6) << second;
  }
}

TEST(Wandering, AKeyHoldsTheMeanOfTheCyclePoints) {
  Note note = waveringNote(0);
  note.overtones.clear();
  note.cyclePoints = CyclePoints({{0, {{1, 0}, {0.3, 0}}},
                                  {1.6, {{1, 0}, {0.3, 0}}},
                                  {2, {{1, 0}, {0.03, 0}}},
                                  {2.4, {{1, 0}, {0.3, 0}}}});
  const Signal held = excerpt(heldKeyOf(note, 220, 8), Frames{6} * 44100, 44100);
  EXPECT_NEAR(levelAt(held.samples, 44100, 440) / levelAt(held.samples, 44100, 220), 0.27, 0.02);
}

TEST(Wandering, NoKeyOfAnyNoteClicksAtATurn) {
  std::mt19937 random(4);
  for (int round = 0; round < 12; ++round) {
    Note note = waveringNote(uniform(random, 0, 50), random());
    note.frames = nearestWhole(uniform(random, 0.8, 4) * note.sampleRate);
    note.amplitude = Curve({{0, 0}, {0.1, 1}, {note.duration() / 2, 0.8}, {note.duration(), 0.9}},
                           static_cast<CurveShape>(round % 3));
    note.overtones[1].phase = curveAlong(
        4, 0.3, [&](Seconds time) { return 9 * time + uniform(random, -3, 3); },
        static_cast<CurveShape>(round % 2));
    note.resonances = {{500, Curve({{0, 0.1}, {3, 0}}), Curve({{0, 0}, {1, 7}, {4, 2}})}};
    if (round % 4 == 0) {
      note.overtones.erase(note.overtones.begin());
      note.cyclePoints =
          CyclePoints({{0.1, {{1, 0}, {0.5, 1}}}, {0.3, {{1, 2}, {0.4, 5}}}, {5, {{1, 9}, {0.2, 20}}}});
    }
    ASSERT_TRUE(outlineOf(note).steady) << round;
    const Hertz pitch = uniform(random, 150, 330);
    const Signal key = heldKeyOf(note, pitch, 12);
    const Signal longer = render(withPitchAndDuration(note, pitch, 12));
    const float usual = largestBend(render(withPitch(note, pitch)).samples);
    EXPECT_LT(largestBend(std::span(key.samples).subspan(4410)), 1.5 * usual) << round;
    EXPECT_LT(largestBend(longer.samples), 1.5 * usual) << round;
  }
}

TEST(Wandering, AnyHeldNoteStaysValidAtAnyLengthAndKeepsBothEnds) {
  std::mt19937 random(5);
  for (int round = 0; round < 60; ++round) {
    const Seconds own = uniform(random, 0.3, 2);
    const std::array kinds{randomStereoNote(random, own), randomPointedNote(random, 1 + round % 5, own),
                           randomNote(random, static_cast<CurveShape>(round % 2), 2 + round % 7, own)};
    Note note = kinds.at(round % kinds.size());
    note.sustain.held = true;
    const Seconds extra = std::exp(uniform(random, -8, 3));
    const Note longer = withDuration(note, own + extra);
    EXPECT_NO_THROW(validate(longer)) << round;
    EXPECT_NEAR(longer.amplitude.valueAt(0), note.amplitude.valueAt(0), 1e-9) << round;
    EXPECT_NEAR(longer.amplitude.valueAt(longer.duration()), note.amplitude.valueAt(note.duration()), 1e-9)
        << round;
    EXPECT_TRUE(std::isfinite(rmsOf(heldKeyOf(note, 200, 0.5 + own).samples))) << round;
  }
}

TEST(Wandering, ARoundTripHasNoGapAndAboutItsLength) {
  const Note note = waveringNote(30);
  const SteadyWalk walk(note, outlineOf(note).steady.value());
  const Curve level = withSteadyCopies(note, walk).overtones[0].level;
  for (const Seconds length : {0.2, 1.0, 6.3, 7.0, 50.0}) {
    Seconds sum = 0;
    Seconds reached = walk.entry();
    for (const TimeRange leg : walk.roundTrip(length)) {
      EXPECT_NEAR(level.valueAt(leg.start), level.valueAt(reached), 1e-9);
      sum += leg.length();
      reached = leg.end;
    }
    EXPECT_NEAR(level.valueAt(reached), level.valueAt(walk.entry()), 1e-9);
    EXPECT_NEAR(sum, length, 1 / 5.5);
  }
}

TEST(Wandering, ASamplerGetsAnEvenLoopOfMostOfTheSteadyPart) {
  Note note = waveringNote(30);
  note.amplitude = Curve({{0, 0}, {0.1, 0.7}, {2, 1}, {3.8, 0.7}, {4, 0}});
  const LoopedSample sample = loopedSampleOf(note);
  const Seconds start = sample.loopStart / 44100.0;
  EXPECT_NEAR(levelOver(sample.signal, {start, start + 0.4}), levelOver(sample.signal, {1.8, 2.2}), 0.6);
  EXPECT_GT(sample.loopEnd - sample.loopStart, 2.7 * 44100);
  EXPECT_NEAR(centsBetween(220, sample.pitch), 0, 1);
}

}  // namespace
}  // namespace wavematch::test
