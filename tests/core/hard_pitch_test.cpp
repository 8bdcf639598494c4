#include <gtest/gtest.h>

#include "core/analysis/notes/note_finder.h"
#include "core/dsp/infrasound.h"
#include "core/io/audio/audio_reader.h"
#include "core/model/pitch_name.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

// Sounds whose period misleads.
namespace wavematch::test {
namespace {

struct Ringing {
  double ratio;
  double level;
  Seconds decay;
};

Signal struck(Hertz pitch, const std::vector<Ringing>& partials, Seconds duration = 1.5) {
  const Signal modes = signalOf(duration, [&](Seconds t) {
    double sum = 0;
    for (const auto [ratio, level, decay] : partials) {
      sum += level * std::exp(-t / decay) * std::sin(kTwoPi * ratio * pitch * t);
    }
    return sum;
  });
  return mixed(modes, whiteNoise(duration, 1e-4));
}

/// A string's one partial over a case that has more power, and rings for longer.
Signal knockedString(Hertz pitch, std::mt19937& random) {
  std::vector<Ringing> partials{{1, 0.2, 0.12}};
  for (int i = 0; i < 10; ++i) {
    partials.push_back(
        {70 * std::pow(20.0, uniform(random, 0, 1)) / pitch, uniform(random, 0.02, 0.06), 0.2});
  }
  return struck(pitch, partials);
}

/// Its odd harmonics are just so weak that either octave could be meant.
Signal doubtfulPipe() {
  return steadyTone(1, 220, {0.011, 0.4, 0.011, 0.2, 0.011, 0.1});
}

Cents missOf(const Signal& sound, Hertz pitch) {
  const Recording recording = analyseRecording(sound);
  return recording.pitched ? std::abs(centsBetween(pitch, recording.pitch)) : INFINITY;
}

TEST(HardPitch, ATopStringIsHeardThroughItsKnock) {
  std::mt19937 random(1);
  for (int key = 96; key <= 108; ++key) {
    EXPECT_LT(missOf(knockedString(pitchOfKey(key), random), pitchOfKey(key)), 10) << key;
  }
}

TEST(HardPitch, AScaleOfTopStringsOverOneKnockHasEachOfItsKeys) {
  const std::vector<int> keys{96, 100, 105};
  for (unsigned seed = 1; seed <= 3; ++seed) {
    Signal scale{{}, 44100};
    for (const int key : keys) {
      std::mt19937 sameCase(seed);
      std::ranges::copy(knockedString(pitchOfKey(key + 0.25), sameCase).samples,
                        std::back_inserter(scale.samples));
    }
    std::vector<int> found;
    std::ranges::transform(findNotes(scale), std::back_inserter(found),
                           [](const FoundNote& note) { return std::lround(keyOfPitch(note.pitch)); });
    EXPECT_EQ(found, keys) << seed;
  }
}

TEST(HardPitch, EveryStrokeOfABellHasOnePitch) {
  std::mt19937 random(2);
  for (int stroke = 0; stroke < 8; ++stroke) {
    std::vector<Ringing> modes{{2, 0.04, 0.8},    {2.96, 0.06, 0.75}, {4.08, 0.1, 0.7},
                               {5.35, 0.05, 0.6}, {6.76, 0.02, 0.55}, {8.28, 0.01, 0.5}};
    for (Ringing& mode : modes) {
      mode.level *= gainOfDecibels(uniform(random, -8, 8));
    }
    const Signal bell = struck(311, modes);
    EXPECT_LT(missOf(bell, 311), 1) << stroke;
    EXPECT_NEAR(centsBetween(311, analyseRecording(bell, 311).pitch), 0, 3) << stroke;
  }
}

TEST(HardPitch, BarsBellsAndKettledrumsHaveTheirStrikeNotes) {
  for (const Hertz pitch : {523.0, 880.0, 1760.0}) {
    EXPECT_LT(missOf(struck(pitch, {{1, 0.3, 0.8}, {2.76, 0.4, 0.4}, {5.4, 0.2, 0.2}}), pitch), 10) << pitch;
  }
  for (const Hertz pitch : {87.0, 131.0, 175.0}) {
    const Signal drum = struck(pitch, {{1, 0.3, 0.5}, {1.5, 0.3, 0.6}, {1.98, 0.15, 0.5}, {2.44, 0.08, 0.4}});
    EXPECT_LT(missOf(drum, pitch), 10) << pitch;
  }
  for (const Hertz pitch : {262.0, 392.0, 587.0}) {
    const Signal church = struck(
        pitch,
        {{0.5, 0.15, 3}, {1, 0.15, 1.5}, {1.2, 0.2, 1.2}, {1.5, 0.05, 0.8}, {2, 0.25, 1}, {3, 0.1, 0.5}});
    const Signal tubular = struck(pitch, {{1.22, 0.04, 3},
                                          {2, 0.1, 2},
                                          {2.96, 0.15, 1.5},
                                          {4.08, 0.25, 1},
                                          {5.35, 0.25, 0.7},
                                          {6.75, 0.15, 0.5}});
    EXPECT_LT(missOf(church, pitch), 10) << pitch;
    EXPECT_LT(missOf(tubular, pitch), 10) << pitch;
  }
}

TEST(HardPitch, TheLowestStringsAreStiffAndHaveNoFundamental) {
  for (const Hertz pitch : {27.5, 32.7, 41.2}) {
    std::vector<Ringing> partials;
    for (int k = 2; k <= 30; ++k) {
      partials.push_back({k * std::sqrt(1 + 5e-4 * k * k), k > 10 && k < 22 ? 0.08 : 0.03, 12.0 / (k + 4)});
    }
    EXPECT_LT(missOf(struck(pitch, partials, 3), pitch), 50) << pitch;
  }
}

TEST(HardPitch, PipesMayBeVeryHighOrWeakInTheirOddHarmonics) {
  for (const Hertz pitch : {4700.0, 6299.0, 9800.0}) {
    EXPECT_LT(missOf(mixed(steadyTone(0.5, pitch, {0.4, 0.05}), whiteNoise(0.5, 0.01)), pitch), 1) << pitch;
  }
  const Signal pipe = steadyTone(1, 220, {0.02, 0.4, 0.03, 0.2, 0.02, 0.12, 0.03, 0.12});
  EXPECT_LT(missOf(mixed(pipe, whiteNoise(1, 0.03)), 220), 1);
}

TEST(HardPitch, AMutedStringIsOverAtOnce) {
  const Signal muted =
      struck(262, {{1, 0.3, 0.025}, {2, 0.1, 0.02}, {3, 0.02, 0.015}, {0.13, 0.4, 0.015}}, 1);
  EXPECT_LT(missOf(muted, 262), 30);
}

TEST(HardPitch, HarmonicNotesOfAnySpectrumKeepTheirPitch) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 30; ++trial) {
    const Hertz pitch = pitchOfKey(uniform(random, 33, 90));
    std::vector<double> levels = sawLevels(10);
    for (double& level : levels) {
      level *= gainOfDecibels(uniform(random, -12, 0));
    }
    const double fading = trial % 2 == 0 ? 0 : 4;
    const Signal sound = shaped(harmonicTone(0.8, vibratoCycles(pitch, uniform(random, 0, 40)), levels),
                                [fading](Seconds t) { return std::exp(-fading * t); });
    EXPECT_LT(missOf(mixed(sound, whiteNoise(0.8, 1e-3)), pitch), 30) << trial;
  }
}

TEST(HardPitch, AFaintDroneDoesNotOutvoteAShortNote) {
  const Signal sound =
      mixed(struck(pitchOfKey(55), {{1, 0.5, 0.04}, {2, 0.2, 0.04}}, 6), steadyTone(6, 97, {0.004, 0.003}));
  EXPECT_NEAR(centsBetween(pitchOfKey(55), findRoughPitch(sound).value_or(1)), 0, 50);
}

TEST(HardPitch, ThePeriodDecidesWhereAWideVibratoSmearsThePeaks) {
  for (const int key : {84, 85}) {
    const Signal sound =
        mixed(harmonicTone(1.5, vibratoCycles(pitchOfKey(key), 4 * key - 208), {0.1, 0.3, 0.2, 0.1}),
              whiteNoise(1.5, 0.02));
    EXPECT_NEAR(centsBetween(pitchOfKey(key), findRoughPitch(sound).value_or(1)), 0, 300) << key;
  }
}

TEST(HardPitch, CymbalsHaveNone) {
  const Path drums = lmmsNote("piano01").parent_path().parent_path() / "drums";
  if (!exists(drums)) {
    GTEST_SKIP() << kNoLmms;
  }
  for (const char* name : {"crash02.ogg", "ride01.ogg"}) {
    EXPECT_EQ(findRoughPitch(withoutInfrasound(readAudioFile(drums / name).signal)), std::nullopt) << name;
  }
}

TEST(HardPitch, ItIsJudgedFromTheChannelsAndNotTheirMean) {
  // One microphone is half a period late: the odd harmonics are all in the side.
  const Signal mean = steadyTone(1, 440, {0.001, 0.2, 0, 0.1});
  const Signal side = steadyTone(1, 440, {0.4});
  const PitchVerdict verdict = judgePitch(mean, {.side = side.samples});
  EXPECT_NEAR(verdict.pitch.value_or(0), 440, 2);
  const CancelledHarmonic cancelled = verdict.cancelled.value_or(CancelledHarmonic());
  EXPECT_NEAR(cancelled.frequency, 440, 2);
  EXPECT_NEAR(cancelled.loss, decibelsOfGain(400), 1);
  EXPECT_FALSE(judgePitch(side, {.side = side.samples}).cancelled);
}

TEST(HardPitch, ARootOrANameSettlesOnlyADoubt) {
  const Signal pipe = doubtfulPipe();
  ASSERT_EQ(judgePitch(pipe, {}).others.size(), 1);
  for (const Hertz hint : {220.0, 440.0}) {
    EXPECT_NEAR(judgePitch(pipe, {.root = hint}).pitch.value_or(0), hint, 2);
  }
  EXPECT_NEAR(judgePitch(pipe, {.named = 110}).pitch.value_or(0), 220, 2);
  EXPECT_NEAR(judgePitch(pipe, {.named = 880}).pitch.value_or(0), 440, 2);

  for (const Hertz hint : {110.0, 262.0, 440.0}) {
    const PitchVerdict clear = judgePitch(steadyTone(1, 220, sawLevels(6)), {.root = hint, .named = hint});
    EXPECT_NEAR(clear.pitch.value_or(0), 220, 1);
    EXPECT_TRUE(clear.others.empty());
    EXPECT_FALSE(judgePitch(whiteNoise(1, 0.1), {.root = hint, .named = hint}).pitch);
  }
}

TEST(HardPitch, AFilesNameMayMentionOneNote) {
  for (const char* name : {"Cello_C#3_mf", "cello-Cs3-rr1", "db3", "03 Horn (C♯3) v1.2", "C#3_C#3"}) {
    EXPECT_NEAR(pitchInName(name).value_or(0), pitchOfKey(49), 1e-9) << name;
  }
  for (const char* name : {"take 3", "440", "C3-to-G3", "", "a b", "bass1"}) {
    EXPECT_FALSE(pitchInName(name)) << name;
  }
}

TEST(HardPitch, ADyingNoteDoesNotEndWhenItsPartialsFadeInTurn) {
  const Signal bell = struck(1300, {{1, 0.01, 9}, {2.77, 0.08, 0.8}, {5.15, 0.6, 0.2}}, 5);
  const ChosenNote chosen = analyseLoudestNote(bell);
  EXPECT_EQ(chosen.notes.size(), 1);
  EXPECT_EQ(chosen.recording.signal.frames(), bell.frames());
}

TEST(HardPitch, TheHardReferenceNotesAreWholeAndWithinASemitone) {
  const std::vector<LabelledNote> notes = labelledNotes("hard");
  if (notes.empty()) {
    GTEST_SKIP() << kNoShared;
  }
  for (const LabelledNote& note : notes) {
    FileClues clues;
    const Signal signal = readWithClues(note.path, std::nullopt, clues).signal;
    const Recording recording = analyseLoudestNote(signal, std::nullopt, {.side = clues.side}).recording;
    EXPECT_EQ(recording.signal.frames(), signal.frames()) << note.path;
    EXPECT_TRUE(recording.pitched) << note.path;
    EXPECT_TRUE(note.pitch == 0 || std::abs(centsBetween(note.pitch, recording.pitch)) < 100) << note.path;
  }
}

TEST(HardPitch, ASmallBellIsNotTakenForAFamilyOfModesThatFitsByChance) {
  const std::vector<LabelledNote> notes = labelledNotes("hard");
  if (notes.empty()) {
    GTEST_SKIP() << kNoShared;
  }
  FileClues clues;
  const Signal signal =
      readWithClues(notes.front().path.parent_path() / "bell.flac", std::nullopt, clues).signal;
  constexpr Hertz kStrongestMode = 6738;
  EXPECT_NEAR(centsBetween(kStrongestMode,
                           analyseLoudestNote(signal, std::nullopt, {.side = clues.side}).recording.pitch),
              0, 50);
}

}  // namespace
}  // namespace wavematch::test
