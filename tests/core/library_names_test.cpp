#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "core/instrument/articulations.h"
#include "core/instrument/name_words.h"
#include "core/model/pitch_name.h"
#include "core/workflow/instruments/pitch_settling.h"

namespace wavematch::test {
namespace {

std::vector<std::filesystem::path> wavsCalled(const std::vector<std::string>& names) {
  std::vector<std::filesystem::path> paths(names.size());
  std::ranges::transform(names, paths.begin(),
                         [](const std::string& name) { return "/library/" + name + ".wav"; });
  return paths;
}

std::vector<NameClues> cluesCalled(const std::vector<std::string>& names) {
  return cluesInNames(wavsCalled(names));
}

/// Such as "sustain 2, staccato 1".
std::string setsAmong(const std::vector<std::string>& names) {
  std::vector<std::string> texts;
  for (const Articulation& set : articulationsOf(cluesCalled(names), wavsCalled(names))) {
    texts.push_back(fmt::format("{} {}", set.name, set.samples.size()));
  }
  return fmt::format("{}", fmt::join(texts, ", "));
}

TEST(NameClues, DynamicsRiseAsLibrariesWriteThem) {
  for (const std::vector<std::string>& names : std::vector<std::vector<std::string>>{
           {"Piano.PP.A4", "Vc-ord-C3-mp", "C4mf", "Horn in F_F3_ff2"},
           {"C4 p", "C4 m", "C4 f"},
           {"C4_1_piano_normal", "C4_1_mezzo-piano_normal", "C4_1_mezzo-forte_normal", "C4_1_forte_normal"},
           {"C4 very soft", "C4 quiet", "C4 normal", "C4 loud", "C4 very loud"},
           {"A0vL", "A0vH"},
           {"f2pp", "f2f", "f2ff"},
           {"A0v9", "A0v10"},
           {"keys LEVEL1 60", "keys Level 2 60"},
           {"C4_40", "C4_90", "C4_127"},
           {"soft/close/C4", "loud/close/C4"},
           {"C4_p1", "D4_f1"}}) {
    const std::vector<NameClues> clues = cluesCalled(names);
    for (std::size_t i = 1; i < clues.size(); ++i) {
      ASSERT_TRUE(clues[i - 1].mark || clues[i - 1].layer) << names[i - 1];
      EXPECT_LT(std::pair(clues[i - 1].mark, clues[i - 1].layer), std::pair(clues[i].mark, clues[i].layer))
          << names[i];
    }
  }
  for (const NameClues& clues : cluesCalled({"piano F3", "flute_f#2", "piano-Fs4", "pizz_off", "low C2"})) {
    EXPECT_FALSE(clues.mark) << clues.performance;
  }
}

TEST(NameClues, KeysAndTakesAreRead) {
  const NameClues oboe = cluesCalled({"Oboe_sus_F#3_vl2_RR3"}).front();
  EXPECT_EQ(std::tuple(oboe.key, oboe.layer, oboe.take), std::tuple(54, 2, 3));
  EXPECT_EQ(cluesCalled({"B3_Db4", "B3_E4"}).front().key, 61);
  EXPECT_EQ(cluesCalled({"harp 1 060", "harp 1 063", "harp 2 066"}).back().key, 66);
  EXPECT_EQ(cluesCalled({"Yamaha C7 29", "Yamaha C7 48", "Yamaha C7 72", "Yamaha C7 M96"}).back().key, 96);
  for (const NameClues& clues : cluesCalled({"Do#4", "Réb4", "C sharp 4", "D flat4"})) {
    EXPECT_EQ(clues.key, 61) << clues.performance;
  }
  EXPECT_TRUE(comesBefore("C4_rr2", "C4_rr10"));
}

TEST(NameClues, MicrophonesAndSidesComeInPairs) {
  const std::vector<NameClues> clues =
      cluesCalled({"Close Mic/C4 L", "Close Mic/C4 R", "Room/C4 L", "Room/C4 R", "Room/D4 L"});
  EXPECT_EQ(microphonesOf(clues), (std::vector<std::string>{"close", "room"}));
  EXPECT_EQ(clues[0].side, Side::Left);
  EXPECT_EQ(clues[3].side, Side::Right);
  EXPECT_EQ(clues[0].performance, clues[3].performance);
  EXPECT_NE(clues[0].performance, clues[4].performance);
  EXPECT_TRUE(microphonesOf(cluesCalled({"C4 main", "D4 hall"})).empty());
  EXPECT_FALSE(cluesCalled({"C4 L", "C4 H"}).front().side);
}

TEST(Articulations, AreKeptApartByTheirWordsOrByCollidingKeys) {
  EXPECT_EQ(setsAmong({"stac/C4", "stac/D4", "stac/E4", "Sustains/C4_sus", "Sustains/C4_rel"}),
            "sustain 1, staccato 3");
  EXPECT_EQ(setsAmong({"VlnPizz_C4", "VlnArco_G5"}), "arco 1, pizzicato 1");
  EXPECT_EQ(setsAmong({"C4 felt", "D4 felt", "C4 tack", "D4 tack", "E4 tack"}), "tack 3, felt 2");
  EXPECT_EQ(setsAmong({"PedalDown/C4", "PedalUp/C4"}), "pedalup 1, pedal 1");
  EXPECT_EQ(setsAmong({"Piano 1/C4", "Piano 2/C4"}), "piano1 1, piano2 1");
  EXPECT_EQ(setsAmong({"flute C3", "flute E3", "flute G3", "guitar D3", "guitar F3", "guitar A3"}),
            "flute 3, guitar 3");
  EXPECT_EQ(setsAmong({"soft_C4_mf", "hard_C4_mf"}), "hard 1, soft 1");
  EXPECT_EQ(setsAmong({"Demo song", "samples/C4", "samples/D4"}), "main 2, demo song 1");
  EXPECT_EQ(setsAmong({"C4", "D4", "E4", "thump1", "thump2"}), "main 3, thump 2");
}

TEST(Articulations, StringsRegistersAndOddNamesStayTogether) {
  for (const std::vector<std::string>& names :
       std::vector<std::vector<std::string>>{{"sulG_D4", "sulD_D4", "sulD_E4"},
                                             {"bass/C2", "bass/C3", "treble/C4", "treble/C5"},
                                             {"violin-A4", "flute-C5", "tuba-F1"},
                                             {"one", "two", "first try"},
                                             {"pp/C4_a", "pp/C4_b", "ff/C4_01", "ff/C4_02", "ff/C4_up"}}) {
    EXPECT_EQ(articulationsOf(cluesCalled(names), wavsCalled(names)).size(), 1) << setsAmong(names);
  }
}

TEST(ExpectedPitches, FollowTheNamesInTheOctaveThatMostAgreeOn) {
  const std::vector<HeardPitch> notes{
      {pitchOfKey(60), {}, 48}, {pitchOfKey(62), {}, 50}, {pitchOfKey(76), {}, 52}, {pitchOfKey(65), {}, 53}};
  EXPECT_NEAR(expectedPitchesOf(notes)[2].value_or(0), pitchOfKey(64), 1e-6);
}

TEST(ExpectedPitches, WithoutNamesFollowTheOrderOfTheFiles) {
  std::vector<HeardPitch> notes;
  for (const int key : {50, 53, 56, 47, 62, 65, 68}) {
    notes.push_back({pitchOfKey(key), {pitchOfKey(key + 12)}});
  }
  const auto expected = expectedPitchesOf(notes);
  EXPECT_NEAR(expected[3].value_or(0), pitchOfKey(59), 1e-6);
  EXPECT_NEAR(expected[1].value_or(0), pitchOfKey(53), 1e-6);
  for (const std::size_t beside : {2, 4}) {
    EXPECT_EQ(expected[beside].value_or(notes[beside].pitch.value_or(0)), notes[beside].pitch);
  }
}

}  // namespace
}  // namespace wavematch::test
