#include "core/match/auto_match.h"

#include <gtest/gtest.h>

#include "core/analysis/measures/measures.h"
#include "core/analysis/measures/pitch_gap.h"
#include "core/dsp/statistics.h"
#include "core/io/audio/audio_reader.h"
#include "core/match/advice.h"
#include "core/match/cycle/starting_note.h"
#include "core/synth/synth.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

constexpr std::array kAims{Aim::Sound, Aim::Waveform};

Decibels matchTo(const Recording& recording, const Note& note) {
  return compare(recording, render(note)).match;
}

Note rematched(const Recording& recording, const Note& start, const MatchOptions& options) {
  Progress progress;
  return autoMatch(recording, start, options, progress).note;
}

/// A note of six points of each kind, as a recording.
struct Known {
  explicit Known(unsigned seed, CurveShape shape = CurveShape::Linear)
      : random(seed), truth(randomNote(random, shape, 6, 2)), recording(analyseRecording(render(truth))) {}

  std::mt19937 random;
  Note truth;
  Recording recording;
};

TEST(AutoMatch, RecoversANoteOfSixPointsTo40DecibelsWithTwelve) {
  for (unsigned seed = 0; seed < 16; ++seed) {
    const Known known(seed, static_cast<CurveShape>(seed % 2));
    for (const Aim aim : kAims) {
      const Note note = autoMatch(known.recording, {aim, 12}).note;
      EXPECT_GT(matchTo(known.recording, note), 40) << "seed " << seed << " aim " << static_cast<int>(aim);
      EXPECT_LE(std::max(note.amplitude.size(), note.frequency.size()), 12);
    }
  }
}

TEST(AutoMatch, FollowsWideVibratoAndAGlideWithoutSlipping) {
  for (const Hertz pitch : {82.0, 330.0, 1319.0}) {
    for (const OfTime& cycles : {vibratoCycles(pitch, 100), glideCycles(pitch, 1.5 * pitch, 2),
                                 glideCycles(1.5 * pitch, pitch, 2)}) {
      const Recording recording = analyseRecording(harmonicTone(2, cycles, sawLevels(8)));
      for (const Aim aim : kAims) {
        const Note note = autoMatch(recording, {aim}).note;
        const Cycles lead = note.cyclesAt(1) - cycles(1);
        double worst = 0;
        for (int step = 2; step < 199; ++step) {
          worst = std::max(worst, std::abs(note.cyclesAt(step / 100.0) - cycles(step / 100.0) - lead));
        }
        EXPECT_LT(worst, 0.1) << pitch;
        EXPECT_GT(matchTo(recording, note), 12) << pitch;
      }
    }
  }
}

TEST(AutoMatch, ASteadyToneCostsAlmostNoPoints) {
  const Recording recording = analyseRecording(steadyTone(2, 440, sawLevels(9)));
  for (const Aim aim : kAims) {
    const Note note = autoMatch(recording, {aim}).note;
    EXPECT_LE(note.amplitude.size() + note.frequency.size(), 6);
    EXPECT_GT(matchTo(recording, note), 45);
  }
}

TEST(AutoMatch, OnlyTheSoundAimKeepsAHarmonicWhosePhaseDrifts) {
  const Recording recording = analyseRecording(mixed(steadyTone(2, 200, {0.5}), steadyTone(2, 603, {0.1})));
  const auto third = [&](Aim aim) {
    const Harmonics harmonics = autoMatch(recording, {aim, 4}).note.cycle.harmonics;
    return harmonics[2].level / harmonics[0].level;
  };
  EXPECT_NEAR(third(Aim::Sound), 0.2, 0.01);
  EXPECT_LT(third(Aim::Waveform), 0.08);
}

TEST(AutoMatch, AnyInputGivesAValidNoteWithinBudgetAndAlwaysTheSame) {
  std::mt19937 random(1);
  for (const Frames length : {1, 5, 90, 700, 4000, 20000}) {
    const Signal click = signalOf(1, [](Seconds t) { return t == 0 ? 1 : 0; }, 8000);
    for (const Signal& sound : {whiteNoise(1, 0.2), steadyTone(1, 30, sawLevels(5)), click, Signal{}}) {
      const Recording recording = analyseRecording(excerpt(sound, 0, length));
      const MatchOptions options{static_cast<Aim>(random() % 2), static_cast<Index>(2 + random() % 40)};
      const Note note = autoMatch(recording, options).note;
      ASSERT_NO_THROW(validate(note)) << length;
      EXPECT_LE(std::max(note.amplitude.size(), note.frequency.size()), options.points);
      EXPECT_EQ(autoMatch(recording, options).note, note);
    }
  }
}

TEST(AutoMatch, FitsOnlyThePartsAskedFor) {
  const Known known(3);
  for (const Aim aim : kAims) {
    const Note flat = withCurve(known.truth, CurveId::Amplitude, Curve::constant(1));
    const Note amplitude = rematched(known.recording, flat, {aim, 12, {true, false, false}});
    EXPECT_EQ(withCurve(amplitude, CurveId::Amplitude, flat.amplitude), flat);
    EXPECT_GT(matchTo(known.recording, amplitude), 40);

    const Note straight = withCurve(known.truth, CurveId::Frequency, {});
    const Note frequency = rematched(known.recording, straight, {aim, 12, {false, true, false}});
    EXPECT_EQ(withCurve(frequency, CurveId::Frequency, {}), straight);
    EXPECT_GT(matchTo(known.recording, frequency), 40);

    Note plain = known.truth;
    plain.cycle.harmonics = {{1, 0}};
    Note cycle = rematched(known.recording, plain, {aim, 12, {false, false, true}});
    EXPECT_GT(matchTo(known.recording, cycle), 38);
    cycle.cycle = plain.cycle;
    EXPECT_EQ(cycle, plain);
  }
}

TEST(AutoMatch, KeepsLockedPointsAndFitsRoundThem) {
  const Known known(4);
  Note start = withPointsLocked(
      known.truth, {{CurveId::Amplitude, 2}, {CurveId::Frequency, 1}, {CurveId::Frequency, 4}}, true);
  start = withStretchRetuned(start, 3, 2);  // The second locked point now disagrees by two whole cycles.
  for (const Aim aim : kAims) {
    const Note note = rematched(known.recording, start, {aim, 14});
    EXPECT_EQ(std::ranges::count(note.amplitude.points(), start.amplitude[2]), 1);
    EXPECT_EQ(std::ranges::count(note.frequency.points(), start.frequency[1]), 1);
    EXPECT_EQ(std::ranges::count(note.frequency.points(), start.frequency[4]), 1);
    EXPECT_EQ(std::ranges::count(note.frequency.points(), true, &Point::locked), 2);
    EXPECT_GT(matchTo(known.recording, note), 17);
  }
}

TEST(AutoMatch, ARangeLeavesTheRestOfTheSoundAlone) {
  const Known known(5);
  const Note start = startingNote(known.recording);
  for (const Aim aim : kAims) {
    const Note note = rematched(known.recording, start, {aim, 16, {}, {0.5, 1.5}});
    const Signal before = render(start);
    const Signal after = render(note);
    EXPECT_LT(largestDifference(excerpt(before, 0, 22050).samples, after.samples), 1e-5);
    EXPECT_LT(largestDifference(excerpt(before, 66151, 22000).samples, excerpt(after, 66151, 22000).samples),
              1e-5);
    EXPECT_GT(
        matchOf(excerpt(known.recording.signal, 25000, 38000).samples, excerpt(after, 25000, 38000).samples),
        25);
    EXPECT_EQ(std::ranges::count(note.amplitude.points(), true, &Point::locked), 0);
  }
}

TEST(AutoMatch, SharesTheBudgetWithALowerCurve) {
  Known known(6);
  known.truth.lowerAmplitude = mapped(known.truth.amplitude, [](double gain) { return 0.9 * gain; });
  const Recording recording = analyseRecording(render(known.truth));
  const Note note = rematched(recording, withLowerCurve(startingNote(recording), true), {Aim::Waveform, 15});
  EXPECT_LE(note.amplitude.size() + note.lowerAmplitude->size(), 15);
  EXPECT_GT(matchTo(recording, note), 25);
}

TEST(AutoMatch, StopsWhenCancelled) {
  const Known known(7);
  Progress progress;
  progress.cancel();
  EXPECT_THROW(autoMatch(known.recording, known.truth, {}, progress), Cancelled);
}

TEST(Polish, ImprovesThePresentPointsAndAddsNone) {
  const Known known(8);
  Note rough = withPointsMoved(known.truth, {{CurveId::Amplitude, 2}}, 0.05, 0.1);
  rough = withPointsMoved(rough, {{CurveId::Frequency, 3}}, 0.03 / rough.cycle.frequency, 0);
  rough = withPointsLocked(rough, {{CurveId::Amplitude, 4}}, true);
  for (const Aim aim : kAims) {
    Progress progress;
    const Note note = polished(known.recording, rough, {aim}, progress);
    EXPECT_EQ(note.amplitude.size() + note.frequency.size(), 12);
    EXPECT_EQ(note.amplitude[4], rough.amplitude[4]);
    EXPECT_GT(matchTo(known.recording, note), matchTo(known.recording, rough) + 12);
  }
}

TEST(BestPoint, IsTheOneThatWasTakenAway) {
  const Known known(9);
  for (const PointId taken : {PointId{CurveId::Amplitude, 3}, PointId{CurveId::Frequency, 2}}) {
    for (const Aim aim : kAims) {
      Progress progress;
      const Note without = withoutPoints(known.truth, {taken});
      const auto added = withBestPoint(known.recording, without, {aim}, progress);
      ASSERT_TRUE(added);
      EXPECT_EQ(added->point, taken);
      EXPECT_NEAR(pointOf(added->note, taken).time, pointOf(known.truth, taken).time, 0.01);
      EXPECT_EQ(withoutPoints(added->note, {taken}), without);
    }
  }
}

TEST(Advice, SaysWhenOneCycleCannotDoAndWhereTheWorstIs) {
  const auto advice = [](const Signal& sound) {
    const Recording recording = analyseRecording(sound);
    return adviceOn(recording, autoMatch(recording));
  };
  EXPECT_EQ(advice(steadyTone(1, 200, sawLevels(5))), "");
  EXPECT_TRUE(advice(whiteNoise(1, 0.1)).starts_with("This sound has no clear pitch"));
  const Signal stiff = mixed(mixed(steadyTone(1, 200, {0.2}), steadyTone(1, 403, {0.2})),
                             mixed(steadyTone(1, 611, {0.2}), steadyTone(1, 807, {0.2})));
  EXPECT_TRUE(advice(stiff).starts_with("One cycle cannot describe"));

  const Signal difference = shaped(whiteNoise(1, 0.1), [](Seconds t) {
    return std::exp(-square((t - 0.7) / 0.01)) + 0.5 * std::exp(-square((t - 0.2) / 0.01));
  });
  const std::vector<Seconds> worst = worstMismatches(difference.samples, 44100, 2);
  EXPECT_NEAR(worst.at(0), 0.7, 0.006);
  EXPECT_NEAR(worst.at(1), 0.2, 0.006);
}

TEST(AutoMatchQuality, OnTheReferenceNotes) {
  if (!exists(sharedFolder())) {
    GTEST_SKIP() << kNoShared;
  }
  double waveformSum = 0;
  std::array<std::vector<double>, 5> sound;
  for (const LabelledNote& labelled : labelledNotes("notes")) {
    const Recording recording = analyseRecording(readAudioFile(labelled.path).signal);
    waveformSum += matchTo(recording, autoMatch(recording, {Aim::Waveform}).note);
    const Note note = autoMatch(recording, {.points = kPointsAsNeeded}).note;
    const Measures measures = compare(recording, render(note));
    sound[0].push_back(measures.match);
    sound[1].push_back(measures.toneError);
    sound[2].push_back(measures.levelError);
    sound[3].push_back(pitchGapOf(recording, render(note)).value_or(PitchGap{INFINITY}).mean);
    sound[4].push_back(static_cast<double>(note.amplitude.size() + note.frequency.size()));
  }
  EXPECT_GE(waveformSum / sound[0].size(), 14.8);
  EXPECT_GE(median(sound[0]), 12.5);
  EXPECT_LE(median(sound[1]), 2.7);
  EXPECT_LE(median(sound[2]), 0.1);
  EXPECT_LE(median(sound[3]), 0.5);
  EXPECT_LE(median(sound[4]), 64);
}

TEST(AutoMatchQuality, OnPublicNotes) {
  if (!exists(lmmsNote("trumpet01"))) {
    GTEST_SKIP() << kNoLmms;
  }
  for (const auto& [name, least] : {std::pair("trumpet01", 11.8), std::pair("cello01", 11.7),
                                    std::pair("violin_fingered01", 14.5), std::pair("piano01", 9.4)}) {
    const Recording recording = analyseRecording(readAudioFile(lmmsNote(name)).signal);
    EXPECT_GT(matchTo(recording, autoMatch(recording, {Aim::Waveform}).note), least) << name;
    EXPECT_LT(compare(recording, render(autoMatch(recording).note)).levelError, 0.2) << name;
  }
}

}  // namespace
}  // namespace wavematch::test
