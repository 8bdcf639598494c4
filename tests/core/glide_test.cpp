#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/pitch_gap.h"
#include "core/analysis/notes/note_finder.h"
#include "core/dsp/statistics.h"
#include "core/io/audio/audio_reader.h"
#include "core/match/cycle/starting_note.h"
#include "core/synth/synth.h"
#include "core/workflow/matching.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

struct GlideMatch {
  Recording recording;
  Matched matched;
  Decibels match = 0;
};

/// As the command line matches a file.
GlideMatch glideMatchOf(const Signal& sound, Aim aim = Aim::Sound) {
  GlideMatch result{analyseLoudestNote(sound).recording, {}};
  Progress progress;
  result.matched = matchNote(result.recording, startingNote(result.recording),
                             {.options = {.aim = aim, .points = kPointsAsNeeded}}, progress);
  result.match = compare(result.recording, render(result.matched.note)).match;
  return result;
}

/// Octaves from the pitch at rest: a fall, a sweep, a siren or a vibrato.
OfTime randomOctaves(std::mt19937& random, Seconds duration) {
  const double span = uniform(random, -2, 2);
  const Seconds settling = duration * uniform(random, 0.05, 0.4);
  const Hertz rate = uniform(random, 0.5, 3);
  const std::array<OfTime, 4> kinds{[=](Seconds t) { return span * std::exp(-t / settling); },
                                    [=](Seconds t) { return span * t / duration; },
                                    [=](Seconds t) { return span / 2 * std::sin(kTwoPi * rate * t); },
                                    [=](Seconds t) { return span / 10 * std::sin(kTwoPi * (rate + 3) * t); }};
  return kinds.at(random() % kinds.size());
}

Note randomGlide(std::mt19937& random) {
  constexpr Index kSteps = 4000;
  constexpr Index kStepsForPoint = 100;
  const Seconds duration = uniform(random, 0.3, 1.5);
  Note note =
      sineNote(60 * std::exp2(uniform(random, 0, 3.5)), 1, duration, random() % 2 == 0 ? 44100 : 48000);
  note.cycle.harmonics.resize(1 + random() % 20);
  for (Index k = 1; Harmonic & harmonic : note.cycle.harmonics) {
    harmonic = {uniform(random, 0.1, 0.3) / k++, uniform(random, -kPi, kPi)};
  }
  std::vector<Point> levels{{0, random() % 2 == 0 ? 0.0 : 1.0}};
  for (const double share : {0.03, 0.2, 0.6}) {
    levels.push_back({duration * share * uniform(random, 0.5, 1.5), (1 - share) * uniform(random, 0.4, 1)});
  }
  levels.push_back({note.duration(), 0});
  note.amplitude = Curve(levels, random() % 2 == 0 ? CurveShape::Linear : CurveShape::Smooth);
  const OfTime octaves = randomOctaves(random, duration);
  std::vector<Point> pins{{0, 0}};
  Cycles cycles = 0;
  for (Index i = 1; i <= kSteps; ++i) {
    cycles += note.cycle.frequency * std::exp2(octaves((i - 0.5) * duration / kSteps)) * duration / kSteps;
    if (i % kStepsForPoint == 0) {
      pins.push_back({i * note.duration() / kSteps, cycles});
    }
  }
  note.frequency = Curve(pins, CurveShape::Smooth);
  return note;
}

/// A sine that falls from 170 Hz to 50.
Signal madeKick() {
  return signalOf(0.5, [](Seconds t) {
    return 0.9 * std::exp(-7 * t) * std::sin(kTwoPi * (50 * t + 120 * 0.03 * (1 - std::exp(-t / 0.03))));
  });
}

TEST(Glide, ARandomNoteOfOneCycleIsFoundAgain) {
  std::mt19937 random(28);
  std::vector<Decibels> matches;
  for (int trial = 0; trial < (isSanitized() ? 15 : 60); ++trial) {
    const Note note = randomGlide(random);
    const GlideMatch found = glideMatchOf(render(note));
    EXPECT_EQ(found.matched.note.frames, note.frames) << trial;
    EXPECT_GE(found.match, 20) << trial;
    EXPECT_EQ(found.matched.advice, "") << trial;
    matches.push_back(found.match);
  }
  EXPECT_GE(median(matches), 30);
}

TEST(Glide, AKicksPitchIsFollowedFromItsFirstPeriodToItsTail) {
  const GlideMatch found = glideMatchOf(madeKick());
  EXPECT_GE(found.match, 30);
  EXPECT_NEAR(found.recording.pitch, 50, 0.3);
  for (const Seconds time : {0.01, 0.03, 0.06, 0.1, 0.2, 0.3, 0.4}) {
    const Hertz truth = 50 + 120 * std::exp(-time / 0.03);
    EXPECT_NEAR(centsBetween(truth, found.matched.note.pitchAt(time)), 0, time < 0.1 ? 20 : 3) << time;
  }
}

TEST(Glide, SilenceAndHissRoundAKickGetNoSoundAndNoPoints) {
  constexpr Frames kRise = 132;  // The gain is found once a millisecond, and takes a few of those to rise.
  const Index needed = glideMatchOf(madeKick()).matched.note.frequency.size();
  const Signal kick = shaped(madeKick(), [](Seconds t) { return std::min(1.0, (0.5 - t) / 0.1); });
  for (const Frames lead : {0, 441, 13000}) {
    for (const double hiss : {0.0, 1e-4}) {
      const Signal sound = mixed(excerpt(kick, -lead, 66150), whiteNoise(1.5, hiss + 1e-9));
      const GlideMatch found = glideMatchOf(sound);
      EXPECT_GE(found.match, 30) << lead << ", " << hiss;
      EXPECT_LT(peakOf(excerpt(render(found.matched.note), 0, std::max<Frames>(0, lead - kRise)).samples),
                0.01)
          << lead;
      EXPECT_LE(found.matched.note.frequency.size(), needed + 10) << lead << ", " << hiss;
    }
  }
}

TEST(Glide, ThePitchErrorTellsOfAKickWhoseTailIsFlat) {
  const GlideMatch found = glideMatchOf(madeKick());
  EXPECT_LT(curvesPitchGap(found.recording, found.matched.note).value_or(PitchGap{9, 9}).mean, 2);
  const Note flat = withPitchScaled(found.matched.note, ratioOfCents(-18));
  EXPECT_NEAR(curvesPitchGap(found.recording, flat).value_or(PitchGap()).mean, 18, 3);
}

TEST(Glide, AWideVibratoIsNotTakenForOnePartial) {
  for (const Cents depth : {80.0, 110.0, 140.0}) {
    const Signal sound = shaped(harmonicTone(0.9, vibratoCycles(150, depth), sawLevels(12)),
                                [](Seconds t) { return std::min(30 * t, std::exp(-5 * t)); });
    EXPECT_GE(glideMatchOf(sound).match, 30) << depth;
  }
}

TEST(Glide, NeitherASirenNorASwellIsCutIntoNotes) {
  for (const Hertz rate : {1.0, 1.9, 2.1, 2.3, 3.0}) {
    const OfTime cycles = [rate](Seconds t) {
      return 300 * t + 60 * std::sin(kTwoPi * rate * t) / (kTwoPi * rate);
    };
    EXPECT_EQ(findNotes(harmonicTone(2, cycles, sawLevels(5))).size(), 1) << rate;
  }
  const Curve swell({{0, 1}, {0.8, 0.15}, {0.84, 1}}, CurveShape::Smooth);
  EXPECT_EQ(findNotes(shaped(steadyTone(1.5, 440, sawLevels(5)), [&](Seconds t) { return swell.valueAt(t); }))
                .size(),
            1);
}

TEST(Glide, ThePitchDoesNotJumpAtTheLastPoint) {
  const Signal sound =
      shaped(mixed(harmonicTone(1.5, vibratoCycles(330, 40), sawLevels(6)), whiteNoise(1.5, 0.02)),
             [](Seconds t) { return std::exp(-2 * t); });
  const Note note = glideMatchOf(sound).matched.note;
  for (const Point& outer : {note.frequency[0], note.frequency.points().back()}) {
    const Hertz before = note.pitchAt(std::max(1e-9, outer.time - 1e-5));
    EXPECT_NEAR(centsBetween(before, note.pitchAt(std::min(note.duration() - 1e-9, outer.time + 1e-5))), 0,
                1.5);
  }
}

TEST(Glide, TheReferenceGlidesReachThirtyDecibels) {
  const Path folder = sharedFolder() / "cases" / "glides";
  if (!exists(folder)) {
    GTEST_SKIP() << kNoShared;
  }
  for (const char* name : {"dive.wav", "kick.wav", "scoop.wav", "siren.wav"}) {
    for (const Aim aim : {Aim::Sound, Aim::Waveform}) {
      EXPECT_GE(glideMatchOf(readAudioFile(folder / name).signal, aim).match, 30) << name;
    }
  }
}

TEST(Glide, KickDrumsOfASampleLibraryMatch) {
  const Path folder = lmmsNote("piano01").parent_path().parent_path() / "drums";
  if (!exists(folder)) {
    GTEST_SKIP() << kNoLmms;
  }
  std::vector<Decibels> byEar;
  std::vector<Decibels> byWaveform;
  for (const Path& file : std::filesystem::directory_iterator(folder)) {
    const std::string name = file.stem().string();
    // That one is a WAV under a false name, and no part of the baseline.
    if ((name.starts_with("kick") || name.starts_with("bassdrum")) && name != "kick04") {
      const Signal sound = readAudioFile(file).signal;
      byEar.push_back(glideMatchOf(sound).match);
      byWaveform.push_back(glideMatchOf(sound, Aim::Waveform).match);
    }
  }
  ASSERT_EQ(byEar.size(), 16);
  EXPECT_GE(median(byEar), 10);
  EXPECT_GE(median(byWaveform), 14);
}

}  // namespace
}  // namespace wavematch::test
