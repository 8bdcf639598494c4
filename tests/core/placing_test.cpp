#include <gtest/gtest.h>

#include <map>

#include "core/instrument/evenness.h"
#include "core/instrument/placing.h"
#include "core/model/pitch_name.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class Placing : public testing::Test {
 protected:
  void add(const std::string& file, double key, Decibels tilt = -6, Decibels level = -20) {
    const Note note = formantNote(key, tilt, gainOfDecibels(level));
    notes.push_back({{std::make_shared<const Note>(note)}, traitsOf(note), file});
  }
  Instrument placed() const { return placeNotes(notes, tuningOf(notes)); }
  std::vector<int> keys() const {
    std::vector<int> all;
    std::ranges::transform(placementsOf(placed()), std::back_inserter(all), &Placement::key);
    return all;
  }
  std::vector<int> layers() const {
    const std::vector<Placement> places = placementsOf(placed());
    std::vector<int> all;
    std::ranges::transform(places, std::back_inserter(all),
                           [&](Placement own) { return layerOf(own.velocities, places); });
    return all;
  }
  static std::vector<Unevenness> unevennessIn(const Instrument& instrument) {
    std::vector<NoteTraits> traits;
    std::ranges::transform(instrument.notes, std::back_inserter(traits),
                           [](const PlacedNote& own) { return traitsOf(*own.note); });
    return unevennessOf(instrument, traits);
  }

  std::vector<UnplacedNote> notes;
};

TEST(Zones, AnyPlacementsCoverTheMapExactlyOnce) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<Placement> placements(1 + random() % 40);
    for (Placement& placement : placements) {
      const int low = 1 + static_cast<int>(random() % 127);
      placement = {static_cast<int>(random() % 5 * (trial % 2 == 0 ? 31 : 3)),
                   {low, low + static_cast<int>(random() % (128 - low))}};
    }
    std::vector<int> covered(128UL * 127);
    std::size_t takes = 0;
    for (const Zone& zone : zonesOf(placements)) {
      ASSERT_LE(zone.velocities.low, zone.velocities.high);
      takes += zone.borrowed ? 0 : zone.takes.size();
      for (int key = zone.lowKey; key <= zone.highKey; ++key) {
        for (int velocity = zone.velocities.low; velocity <= zone.velocities.high; ++velocity) {
          ++covered.at(127 * key + velocity - 1);
        }
      }
    }
    EXPECT_EQ(std::ranges::count(covered, 1), std::ssize(covered));
    EXPECT_EQ(takes, placements.size());
  }
}

TEST(Zones, OnlyNearKeysWithNoLayerInCommonBorrowFromEachOther) {
  const std::vector<Placement> placements{{60, {43, 85}},  {62, {1, 42}},   {62, {43, 85}}, {64, {1, 42}},
                                          {64, {86, 127}}, {65, {86, 110}}, {73, {1, 42}}};
  std::map<int, std::vector<Index>> played;
  for (const Zone& zone : zonesOf(placements)) {
    played[zone.key].push_back(zone.takes.front());
    EXPECT_EQ(zone.borrowed, placements[zone.takes.front()].key != zone.key);
  }
  EXPECT_EQ(played, (std::map<int, std::vector<Index>>{
                        {60, {3, 0, 4}}, {62, {1, 2, 5}}, {64, {3, 4}}, {65, {1, 2, 5}}, {73, {6}}}));
}

TEST_F(Placing, KeysAllowForTheSetsTuning) {
  for (const Hertz tuning : {428.0, 442.0, 415.0}) {
    notes.clear();
    for (const auto& [key, cents] :
         {std::pair(57, 6), std::pair(58, -7), std::pair(59, 5), std::pair(60, -4)}) {
      // Only the names tell 415 Hz from a semitone lower. These are an octave out, as many are.
      add(tuning < 420 ? noteName(pitchOfKey(key - 12)) : "take",
          key + (cents + centsBetween(440, tuning)) / 100);
    }
    EXPECT_NEAR(tuningOf(notes), tuning, 0.1);
    EXPECT_EQ(keys(), (std::vector{57, 58, 59, 60}));
  }
  EXPECT_EQ(withTuning(placed(), 440).notes.front().placement.key, 56);
}

TEST_F(Placing, ANameSettlesANoteBetweenTwoKeysButOverrulesNoPitch) {
  for (const auto& [name, key] : {std::pair("A0", 20.4), std::pair("C4", 60.0), std::pair("D4", 62.0),
                                  std::pair("E4", 64.0), std::pair("G4", 65.0)}) {
    add(name, key);
  }
  EXPECT_EQ(keys(), (std::vector{21, 60, 62, 64, 65}));
  EXPECT_EQ(placementsOf(withTuning(placed(), 441)), placementsOf(placed()));
}

TEST_F(Placing, NamesTellTheLayersOfANormalisedLibrary) {
  for (const char* name : {"C4_FF", "C4_pp_rr1", "C4_pp_rr2", "C4_mf"}) {
    add(name, 60);
  }
  add("E4_ff", 64);
  EXPECT_EQ(layers(), (std::vector{3, 1, 1, 2, 3}));
  notes.clear();
  for (const char* name : {"v10/C4.wav", "v2/C4.wav"}) {
    add(name, 60);
  }
  EXPECT_EQ(layers(), (std::vector{2, 1}));
}

TEST_F(Placing, TakesThatAreNamedSoStayTakes) {
  add("C4_rr1", 60, -6, -20);
  add("C4_rr2", 60, -6, -28);
  EXPECT_EQ(layers(), (std::vector{1, 1}));
}

TEST_F(Placing, WithoutNamesTheLevelOrTheBrightnessTells) {
  for (const Decibels level : {-30.0, -11.0, -28.0, -20.0, -10.0, -21.0}) {
    add("take", 60, -6, level);
  }
  add("Soft/take", 64, -3);
  add("Soft/take", 64, -12);
  add("take", 67, -6, -20);
  add("take", 67, -6, -22);
  EXPECT_EQ(layers(), (std::vector{1, 3, 1, 2, 3, 2, 2, 1, 1, 1}));
}

TEST_F(Placing, AKeyWithoutItsLoudLayerIsAsLoudAsTheRest) {
  add("C4_p", 60, -6, -35);
  add("C4_f", 60, -6, -15);
  add("E4_p", 64, -6, -35);
  const Instrument instrument = placed();
  EXPECT_NEAR(instrument.notes[0].gain, 20, 0.01);
  EXPECT_NEAR(instrument.notes[1].gain, 0, 0.01);
  EXPECT_NEAR(instrument.notes[2].gain, 20, 0.01);
}

TEST_F(Placing, AddedNotesLeaveWhatWasSetByHand) {
  add("C4_p_rr1", 60, -6, -30);
  add("C4_f", 60, -6, -20);
  Instrument earlier = placed();
  earlier.notes[0].placement.velocities = {1, 30};
  earlier.notes[0].gain = 7;
  add("C4_p_rr2", 60, -6, -31);
  add("E4_f", 64);
  const Instrument grown = placeNotesAfter(earlier, notes, 440);
  EXPECT_EQ(placementsOf(grown),
            (std::vector<Placement>{{60, {1, 30}}, {60, {65, 127}}, {60, {1, 30}}, {64, {65, 127}}}));
  for (const auto& [index, gain] : {std::pair(0, 7), std::pair(1, 0), std::pair(2, 8), std::pair(3, 0)}) {
    EXPECT_NEAR(grown.notes[index].gain, gain, 0.01) << index;
  }
  add("C4_mf", 60, -6, -25);
  const Instrument layered = placeNotesAfter(earlier, notes, 440);
  EXPECT_EQ(placementsOf(layered), placementsOf(placed()));
  EXPECT_NEAR(layered.notes[0].gain, 7, 0.01);
}

TEST_F(Placing, OnlyWhatStandsOutFromATrendIsMarkedAndEvenedOut) {
  for (int i = 0; i < 9; ++i) {
    add("take", 48 + 3 * i + 0.03 * i + (i == 3 ? 0.25 : 0), -6, -20 - 2.5 * i + (i == 8 ? 8 : 0));
  }
  const Instrument instrument = withNoteMoved(placed(), 5, {64});
  const std::vector<Unevenness> marks = unevennessIn(instrument);
  for (int i = 0; i < 9; ++i) {
    EXPECT_NEAR(marks[i].sharp, i == 3 ? 25 : 0, 1) << i;
    EXPECT_NEAR(marks[i].loud, i == 8 ? 8 : 0, 0.5) << i;
    EXPECT_EQ(marks[i].semitones, i == 5 ? -1 : 0) << i;
  }
  for (const Unevenness& left : unevennessIn(evenedOut(instrument, marks))) {
    EXPECT_FALSE(left.outOfTune() || left.outOfLevel());
  }
}

}  // namespace

}  // namespace wavematch::test
