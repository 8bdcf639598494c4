#include <gtest/gtest.h>

#include "core/analysis/notes/note_finder.h"
#include "core/dsp/statistics.h"
#include "core/io/audio/audio_reader.h"
#include "core/match/cycle/starting_note.h"
#include "core/model/pitch_name.h"
#include "core/synth/synth.h"
#include "core/workflow/matching.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Note tailMatchOf(const Signal& sound, Layers layers = Layers::Cycle, Index points = kPointsAsNeeded) {
  const Recording recording = analyseRecording(sound);
  Progress progress;
  return matchNote(recording, startingNote(recording), {.options = {.points = points}, .layers = layers},
                   progress)
      .note;
}

/// How much louder the last 30 ms are than the recording's, above a floor 75 dB under its peak.
Decibels endExcessOver(const Signal& recording, const Note& note) {
  const double floor = peakOf(recording.samples) * gainOfDecibels(-75);
  const auto endOf = [floor](const Signal& sound) {
    return std::max<double>(floor,
                            rmsOf(std::span(sound.samples).last(nearestWhole(0.03 * sound.sampleRate))));
  };
  return decibelsOfGain(endOf(render(note)) / endOf(recording));
}

/// Random swings between 28 and 60 Hz.
Signal rumbleOf(Seconds duration, double rms, std::mt19937& random) {
  constexpr int kSines = 30;
  Signal rumble = signalOf(duration, [](Seconds) { return 0.0; });
  for (int i = 0; i < kSines; ++i) {
    rumble = mixed(std::move(rumble), signalOf(duration, [rms, pitch = uniform(random, 28, 60),
                                                          phase = uniform(random, 0, kTwoPi)](Seconds t) {
                     return rms * std::sqrt(2.0 / kSines) * std::sin(kTwoPi * pitch * t + phase);
                   }));
  }
  return rumble;
}

TEST(Ending, AMatchEndsAsQuietlyAsItsRecording) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 6; ++trial) {
    // A sharp attack, and a faint tail that is faded out.
    const Signal tone = shaped(steadyTone(3, 41 * std::exp2(uniform(random, 0, 3)), sawLevels(8)),
                               [](Seconds t) { return std::exp(-6 * t); });
    const Signal sound = shaped(mixed(tone, whiteNoise(3, 5e-4, trial)),
                                [](Seconds t) { return std::clamp((2.95 - t) / 0.1, 0.0, 1.0); });
    EXPECT_LT(endExcessOver(sound, tailMatchOf(sound)), 6) << trial;
    EXPECT_LT(endExcessOver(sound, tailMatchOf(sound, Layers::Full)), 6) << trial;
    const Note few = tailMatchOf(sound, Layers::Cycle, 10);
    EXPECT_LT(endExcessOver(sound, few), 6) << trial;
    EXPECT_LE(few.amplitude.size(), 10);
  }
}

TEST(Ending, RealNotesEndWithoutAClick) {
  if (!exists(sharedFolder() / "notes")) {
    GTEST_SKIP() << kNoShared;
  }
  for (const char* name : {"notes/bass-guitar-E1.flac", "notes/tuba-F1.wav", "hard/horn-C4.flac"}) {
    const Signal sound = readAudioFile(sharedFolder() / name).signal;
    for (const Layers layers : {Layers::Cycle, Layers::Full}) {
      EXPECT_LT(endExcessOver(sound, tailMatchOf(sound, layers)), 6) << name;
    }
  }
}

TEST(Rumble, TheLevelOfAHighNoteDoesNotFollowIt) {
  std::mt19937 random(1);
  const Signal note = shaped(steadyTone(3, 3520, {0.3, 0.03}), [](Seconds t) { return std::exp(-12 * t); });
  const Note matched = tailMatchOf(mixed(note, rumbleOf(3, 0.003, random)));
  EXPECT_LE(matched.amplitude.size() - matched.amplitude.countUpTo(1), 3);
  EXPECT_LT(rmsOf(excerpt(render(matched), {1, 3}).samples), 0.003 / 10);
  EXPECT_NEAR(rmsOf(excerpt(render(matched), {0.1, 0.3}).samples) / rmsOf(excerpt(note, {0.1, 0.3}).samples),
              1, 0.05);
}

TEST(Rumble, InASoftNotesTailIsNoFurtherNote) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 4; ++trial) {
    const Hertz pitch = 260 * std::exp2(uniform(random, 0, 2));
    const Signal note =
        shaped(steadyTone(8, pitch, {0.03, 0.01, 0.004}), [](Seconds t) { return std::exp(-1.2 * t); });
    const std::vector<FoundNote> found = findNotes(mixed(note, rumbleOf(8, 0.001, random)));
    ASSERT_EQ(found.size(), 1) << trial;
    EXPECT_NEAR(centsBetween(pitch, found[0].pitch), 0, 5);
  }
}

TEST(Rumble, ALowSoftNoteDoesNotGlideIntoIt) {
  std::mt19937 random(6);
  for (int trial = 0; trial < 4; ++trial) {
    const Hertz pitch = uniform(random, 115, 145);
    const Signal note = shaped(steadyTone(8, pitch, {0.03, 0.005}),
                               [](Seconds t) { return std::exp(-2.5 * t) + 0.1 * std::exp(-0.2 * t); });
    const std::vector<FoundNote> found = findNotes(mixed(note, rumbleOf(8, 0.002, random)));
    ASSERT_EQ(found.size(), 1) << trial;
    EXPECT_NEAR(centsBetween(pitch, found[0].pitch), 0, 10) << trial;
  }
}

TEST(Beating, PartsNoBellInTwo) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 12; ++trial) {
    const Hertz prime = 200 * std::exp2(uniform(random, 0, 2));
    Signal bell = whiteNoise(6, 1e-5, trial);
    for (const double ratio : {0.5, 1.0, 1.19, 1.5, 2.0, 2.66, 3.01}) {
      bell = mixed(std::move(bell),
                   signalOf(6, [ratio, prime, level = uniform(random, 0.02, 0.1),
                                beat = uniform(random, 0.3, 2.5), twin = uniform(random, 0.7, 1)](Seconds t) {
                     return level * std::exp(-0.5 * ratio * t) *
                            (std::sin(kTwoPi * ratio * prime * t) +
                             twin * std::sin(kTwoPi * (ratio * prime + beat) * t));
                   }));
    }
    EXPECT_EQ(findNotes(bell).size(), 1) << trial;
  }
}

TEST(Rumble, TheReferenceCasesHaveTheirNotes) {
  const Path folder = sharedFolder() / "cases" / "libraries";
  if (!exists(folder)) {
    GTEST_SKIP() << kNoShared;
  }
  EXPECT_EQ(findNotes(readAudioFile(folder / "rumble-tail/lib/keys_C4.wav").signal).size(), 1);
  std::vector<std::string> names;
  for (const FoundNote& note : findNotes(readAudioFile(folder / "top-octave-scale.wav").signal)) {
    names.push_back(noteName(note.pitch));
  }
  EXPECT_EQ(names, (std::vector<std::string>{"C7", "E7", "A7"}));
}

}  // namespace
}  // namespace wavematch::test
