#include <gtest/gtest.h>

#include <map>

#include "core/analysis/envelopes/envelope.h"
#include "core/analysis/notes/note_finder.h"
#include "core/io/audio/audio_reader.h"
#include "core/model/curve.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Signal joined(const std::vector<Signal>& parts, Seconds gap) {
  Signal whole{{}, parts.front().sampleRate};
  for (const Signal& part : parts) {
    whole.samples.insert(whole.samples.end(), part.samples.begin(), part.samples.end());
    whole.samples.resize(whole.frames() + nearestWhole(gap * whole.sampleRate));
  }
  return whole;
}

Signal pluck(Hertz pitch, double gain, Seconds duration = 0.5) {
  return shaped(steadyTone(duration, pitch, sawLevels(6)),
                [gain](Seconds t) { return gain * std::exp(-5 * t); });
}

TEST(NoteFinder, FindsNotesBetweenRestsAndChoosesTheLoudest) {
  const Signal scale =
      joined({pluck(220, 0.3), pluck(220, 0.05), pluck(330, 1), whiteNoise(0.2, 0.05), pluck(440, 0.5)}, 0.1);
  const ChosenNote chosen = analyseLoudestNote(mixed(scale, whiteNoise(scale.duration(), 1e-4)));
  ASSERT_EQ(chosen.notes.size(), 4);
  for (const auto& [index, start, pitch] :
       {std::tuple(0, 0.0, 220), std::tuple(1, 0.6, 220), std::tuple(2, 1.2, 330), std::tuple(3, 2.1, 440)}) {
    EXPECT_NEAR(chosen.notes[index].times.start, start - 0.008, 0.009);
    EXPECT_NEAR(chosen.notes[index].pitch, pitch, 0.5);
  }
  EXPECT_EQ(chosen.index, 2);
  EXPECT_NEAR(chosen.recording.pitch, 330, 0.5);
  EXPECT_EQ(analyseLoudestNote(scale, 441).index, 3);
}

TEST(NoteFinder, AVerySoftNoteAfterARestIsANoteOfItsOwn) {
  EXPECT_EQ(findNotes(joined({pluck(220, 1), pluck(220, 0.01)}, 0.3)).size(), 2);
}

TEST(NoteFinder, ANoiseBesideTheOnlyNoteLeavesItsPitchInDoubt) {
  const Signal pipe = steadyTone(1, 220, {0.011, 0.4, 0.011, 0.2, 0.011, 0.1});
  const ChosenNote chosen = analyseLoudestNote(joined({whiteNoise(0.2, 0.05), pipe}, 0.2));
  EXPECT_EQ(chosen.notes.size(), 1);
  EXPECT_EQ(chosen.recording.otherPitches.size(), 1);
}

TEST(NoteFinder, AttacksAndSlursNeedNoRest) {
  EXPECT_EQ(findNotes(joined({pluck(220, 1), pluck(220, 1), pluck(220, 1)}, 0)).size(), 3);
  const Curve cycles({{0, 0}, {0.5, 110}, {1, 110 + 123.5}, {1.5, 110 + 123.5 + 131}});
  const std::vector<FoundNote> slurred =
      findNotes(harmonicTone(1.5, [&](Seconds t) { return cycles.valueAt(t); }, sawLevels(6)));
  ASSERT_EQ(slurred.size(), 3);
  EXPECT_NEAR(slurred[1].times.start, 0.5, 0.03);
  EXPECT_NEAR(slurred[2].pitch, 262, 1);
}

TEST(NoteFinder, VibratoBeatingSwellsAndGlidesStayOneNote) {
  const Signal tone = steadyTone(4, 220, sawLevels(4));
  for (const Hertz rate : {0.3, 0.5, 1.0, 2.0, 3.0, 6.0}) {
    EXPECT_EQ(findNotes(mixed(steadyTone(4, 220, {0.3}), steadyTone(4, 220 + rate, {0.3}))).size(), 1)
        << rate;
    EXPECT_EQ(findNotes(shaped(tone, [rate](Seconds t) { return 0.51 - 0.49 * std::cos(kTwoPi * rate * t); }))
                  .size(),
              1)
        << rate;
  }
  EXPECT_EQ(findNotes(harmonicTone(3, vibratoCycles(330, 120), sawLevels(6))).size(), 1);
  EXPECT_EQ(findNotes(harmonicTone(2, glideCycles(220, 330, 2), sawLevels(6))).size(), 1);
  EXPECT_EQ(findNotes(shaped(tone, [](Seconds t) { return std::exp(-8 * t) + 0.02 + square(t / 4); })).size(),
            1);
  EXPECT_TRUE(findNotes(whiteNoise(1, 0.1)).empty());
  EXPECT_TRUE(findNotes({std::vector<float>(5), 8000}).empty());
}

TEST(NoteFinder, EachReferenceNoteIsOneNote) {
  const std::vector<LabelledNote> notes = labelledNotes("notes");
  if (notes.empty()) {
    GTEST_SKIP() << kNoShared;
  }
  for (const LabelledNote& note : notes) {
    EXPECT_EQ(findNotes(readAudioFile(note.path).signal).size(), 1) << note.path;
  }
}

TEST(NoteFinder, EachJoinedInstrumentGivesBackItsNotes) {
  std::map<std::string, std::pair<std::vector<Signal>, std::vector<Hertz>>> sets;
  for (const LabelledNote& note : labelledNotes("sets")) {
    sets[note.instrument].first.push_back(readAudioFile(note.path).signal);
    sets[note.instrument].second.push_back(note.pitch);
  }
  if (sets.empty()) {
    GTEST_SKIP() << kNoShared;
  }
  for (const auto& [instrument, set] : sets) {
    for (const auto& [gap, hiss] : {std::pair(0.05, 0.0), std::pair(0.25, 1e-4)}) {
      const Signal whole = joined(set.first, gap);
      const std::vector<FoundNote> found =
          findNotes(hiss > 0 ? mixed(whole, whiteNoise(whole.duration(), hiss, 1, whole.sampleRate)) : whole);
      ASSERT_EQ(found.size(), set.second.size()) << instrument << gap;
      for (std::size_t i = 0; i < found.size(); ++i) {
        EXPECT_NEAR(centsBetween(set.second[i], found[i].pitch), 0, 50) << instrument << i;
      }
    }
  }
}

TEST(NoteFinder, HumUnderAFaintSwellIsNoNewNote) {
  const Curve level(
      {{0, 0}, {0.02, 0.5}, {1, 0.5}, {1.3, 0.002}, {1.5, 0.002}, {1.9, 0.06}, {3.2, 0.06}, {3.4, 0}});
  const Signal note = signalOf(4, [&](Seconds t) { return level.valueAt(t) * std::sin(kTwoPi * 330 * t); });
  EXPECT_EQ(findNotes(mixed(note, steadyTone(4, 50, {0.03}))).size(), 1);
}

}  // namespace

}  // namespace wavematch::test
