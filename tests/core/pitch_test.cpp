#include <gtest/gtest.h>

#include "core/analysis/recording.h"
#include "core/io/audio/audio_reader.h"
#include "core/model/pitch_name.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Cents errorOf(const Signal& sound, Hertz pitch) {
  const Recording recording = analyseRecording(sound);
  return recording.pitched ? std::abs(centsBetween(pitch, recording.pitch)) : INFINITY;
}

TEST(Pitch, SteadyTonesFromA0ToC8AreWithinOneCent) {
  for (int key = 21; key <= 108; key += 3) {
    const Hertz pitch = pitchOfKey(key + 0.01 * (key % 17 - 8));
    const int rate = key % 2 == 0 ? 44100 : 48000;
    const Index count = std::min<Index>(24, harmonicCount(pitch, 40000));
    EXPECT_LT(errorOf(steadyTone(0.5, pitch, {0.5}, rate), pitch), 1) << "sine " << key;
    EXPECT_LT(errorOf(steadyTone(0.5, pitch, sawLevels(count), rate), pitch), 1) << "saw " << key;
    EXPECT_LT(errorOf(steadyTone(0.5, pitch, std::vector(count, 0.05), rate), pitch), 1) << "flat " << key;
  }
}

TEST(Pitch, TheFundamentalMayBeWeakOrMissing) {
  for (const Hertz pitch : {27.5, 98.0, 440.0, 2093.0}) {
    EXPECT_LT(errorOf(steadyTone(0.5, pitch, {0, 0.3, 0.2, 0.1}), pitch), 1) << pitch;
    EXPECT_LT(errorOf(steadyTone(0.5, pitch, {0, 0, 0, 0.2, 0.2, 0.2, 0.2}), pitch), 1) << pitch;
    EXPECT_LT(errorOf(steadyTone(0.5, pitch, {0.03, 0.5, 0.06, 0.2}), pitch), 1) << pitch;
  }
}

TEST(Pitch, SurvivesNoiseHumAnOffsetAndALongSilence) {
  const Signal tone = excerpt(steadyTone(0.5, 311, sawLevels(8)), -3 * Frames{44100}, 4 * Frames{44100});
  const Signal hum = signalOf(4, [](Seconds t) { return 0.2 + 0.005 * std::sin(kTwoPi * 50 * t); });
  EXPECT_LT(errorOf(mixed(mixed(tone, hum), whiteNoise(4, 0.01)), 311), 1);
}

TEST(Pitch, NoiseAndSilenceHaveNone) {
  EXPECT_FALSE(analyseRecording(whiteNoise(1, 0.2)).pitched);
  for (const Frames length : {1, 2, 15, 40, 44100}) {
    EXPECT_FALSE(analyseRecording({std::vector<float>(length), 44100}).pitched);
  }
}

TEST(Pitch, ItsCourseFollowsVibratoAndGlides) {
  for (const Hertz pitch : {110.0, 440.0, 1760.0}) {
    for (const OfTime& cycles : {vibratoCycles(pitch, 100), glideCycles(pitch, 1.5 * pitch, 1)}) {
      const Recording recording = analyseRecording(harmonicTone(1, cycles, sawLevels(7)));
      for (int step = 5; step < 95; ++step) {
        const Seconds time = step / 100.0;
        const Hertz truth = (cycles(time + 1e-4) - cycles(time - 1e-4)) / 2e-4;
        ASSERT_LT(std::abs(centsBetween(truth, recording.course.pitchAt(time))), 6)
            << pitch << " at " << time;
      }
    }
  }
}

TEST(Pitch, ReferenceNotesAreWithinFiftyCents) {
  if (!exists(sharedFolder())) {
    GTEST_SKIP() << kNoShared;
  }
  ASSERT_EQ(labelledNotes("notes").size(), 49U);
  for (const char* collection : {"notes", "sets"}) {
    for (const LabelledNote& note : labelledNotes(collection)) {
      EXPECT_LT(errorOf(readAudioFile(note.path).signal, note.pitch), 50) << note.path;
    }
  }
}

TEST(Pitch, PublicNotesAreWithinFiftyCents) {
  if (!exists(lmmsNote("trumpet01"))) {
    GTEST_SKIP() << kNoLmms;
  }
  const std::vector<std::pair<std::string, std::string>> notes{
      {"trumpet01", "A4"},         {"flute01", "A5"},        {"cello01", "D2"},
      {"violin_fingered01", "G4"}, {"steel_guitar01", "C2"}, {"piano02", "C3"}};
  for (const auto& [name, pitch] : notes) {
    EXPECT_LT(errorOf(readAudioFile(lmmsNote(name)).signal, *parsePitch(pitch)), 50) << name;
  }
}

}  // namespace
}  // namespace wavematch::test
