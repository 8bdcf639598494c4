#include "core/workflow/instruments/instrument_adjusting.h"

#include <gtest/gtest.h>

#include "core/instrument/evenness.h"
#include "core/instrument/playable_instrument.h"
#include "core/model/pitch_name.h"
#include "core/synth/end_fade.h"
#include "tests/support/adjustable_notes.h"
#include "tests/support/placed_notes.h"

namespace wavematch::test {
namespace {

Instrument withAllAdjusted(const Instrument& instrument, const InstrumentAdjustments& adjustments) {
  Progress progress;
  Instrument result = adjusted(instrument, indicesOf(instrument), adjustments, progress);
  validate(result);
  for (const PlacedNote& placed : result.notes) {
    validate(*placed.note);
  }
  return result;
}

Note noteAdjustedInInstrument(const Note& note, const InstrumentAdjustments& adjustments) {
  return *withAllAdjusted({{placedAt(note, 57)}}, adjustments).notes.front().note;
}

TEST(InstrumentAdjusting, TheChosenNotesChangeAsTheyWouldAloneAndTheOthersStay) {
  const Instrument start = twoKeysOfTwoLayers();
  const Adjustments darker{.brightness = -3, .evenHarmonics = -6};
  Progress progress;
  const Instrument result = adjusted(start, indicesOf(start, {.dynamics = {2}}), {.each = darker}, progress);
  for (const Index loud : {1, 3}) {
    PlacedNote expected = start.notes[loud];
    expected.note = result.notes[loud].note;
    EXPECT_EQ(result.notes[loud], expected);
    EXPECT_EQ(*result.notes[loud].note, adjusted(*start.notes[loud].note, darker));
    EXPECT_EQ(result.notes[loud - 1], start.notes[loud - 1]);
  }
  EXPECT_EQ(progress.share(), 1);
  EXPECT_EQ(withAllAdjusted(start, {.each = {.range = {0.1, 0.2}}}), start);
}

TEST(InstrumentAdjusting, LengthCountsFromEachNotesOwnAndSetsItsRecordingAside) {
  Instrument start{{placedAt(heldNote(0), 57), placedAt(pluckedNote(), 57)}};
  start.notes[0].recording = RecordingLink{"held.wav"};
  const Instrument half = withAllAdjusted(start, {.length = 0.5});
  EXPECT_DOUBLE_EQ(half.notes[0].note->duration(), 1.5);
  EXPECT_DOUBLE_EQ(half.notes[1].note->duration(), 1);
  EXPECT_TRUE(recordingsOf(half).empty());
  EXPECT_EQ(recordingsOf(withAllAdjusted(start, {.each = {.brightness = 1}})).size(), 1);
}

TEST(InstrumentAdjusting, ATransposedNoteStaysOnItsKeyWhichSoundsHigher) {
  const Instrument start = twoKeysOfTwoLayers();
  const Instrument result = withAllAdjusted(start, {.semitones = 7});
  EXPECT_EQ(placementsOf(withTuning(result, 440)), placementsOf(start));
  const PlayableInstrument playable(result, 44100);
  const NearNote played = playable.neighboursOf(pitchOfKey(48), 100, 0).front();
  EXPECT_NEAR(played.pitch, pitchOfKey(55), 1e-6);
  EXPECT_NEAR(played.ratio(), 1, 1e-6);
  EXPECT_THROW(withAllAdjusted({{placedAt(formantNote(120), 120)}}, {.semitones = 24}),
               std::invalid_argument);
}

TEST(InstrumentAdjusting, ANoteStaysHeldOrDying) {
  Note staccato = formantNote(57);
  staccato.amplitude = Curve({{0, 0}, {0.2, 1}, {0.3, 1}, {0.45, 0.3}, {0.9, 0.03}, {1, 0}});
  ASSERT_FALSE(outlineOf(staccato).loop);
  ASSERT_TRUE(outlineOf(adjusted(staccato, {.duration = 5})).loop);
  EXPECT_FALSE(outlineOf(noteAdjustedInInstrument(staccato, {.length = 5})).loop);
  EXPECT_TRUE(outlineOf(noteAdjustedInInstrument(heldNote(0), {.length = 0.15})).loop);
}

TEST(InstrumentAdjusting, AHeldNoteThatLosesItsSwellIsHeldAsLoudAsBefore) {
  Note swelling = heldNote(0);
  swelling.amplitude = Curve({{0, 0}, {0.05, 0.8}, {1, 0.8}, {1.1, 1}, {2.8, 1}, {3, 0}});
  EXPECT_NEAR(withAllAdjusted({{placedAt(swelling, 57)}}, {.length = 0.3}).notes[0].gain,
              -decibelsOfGain(0.8), 0.1);
  EXPECT_EQ(withAllAdjusted({{placedAt(pluckedNote(), 57)}}, {.length = 0.3}).notes[0].gain, 0);
}

TEST(InstrumentAdjusting, AMarkedLoopIsKeptWhileItIsWhole) {
  Note note = heldNote(0);
  note.sustain.loop = {0.5, 1.2};
  for (const double length : {0.7, 2.0}) {
    EXPECT_EQ(outlineOf(noteAdjustedInInstrument(note, {.length = length})).loop, note.sustain.loop);
  }
  const Note cut = noteAdjustedInInstrument(note, {.length = 0.45});
  EXPECT_TRUE(cut.sustain.loop.empty());
  EXPECT_TRUE(outlineOf(cut).loop);
}

TEST(InstrumentAdjusting, AMorphKeepsEachLevelAndGoesTowardTheNearestNote) {
  const Instrument start = twoKeysOfTwoLayers();
  Instrument others;
  for (const auto& [key, tilt] : {std::pair(47, -9), std::pair(62, 0)}) {
    others.notes.push_back(placedAt(formantNote(key, tilt, 0.3), key));
  }
  const Instrument result =
      withAllAdjusted(start, {.each = {.morph = {others.notes[0].note, Curve::constant(1)}},
                              .secondSounds = std::make_shared<const Instrument>(others)});
  const auto levelOf = [](const PlacedNote& placed) { return loudestLevelOf(*placed.note) + placed.gain; };
  for (Index i = 0; i < 4; ++i) {
    EXPECT_NEAR(levelOf(result.notes[i]), levelOf(start.notes[i]), 0.01);
    EXPECT_NEAR(result.notes[i].gain, start.notes[i].gain, 0.5);
    EXPECT_NEAR(characterOf(*result.notes[i].note).slope.value_or(99),
                characterOf(*others.notes[i / 2].note).slope.value_or(0), 0.3);
  }
}

TEST(InstrumentAdjusting, AMorphIsHeldOrDyingLikeTheSoundThatItIsNearerTo) {
  for (const auto& [note, other] :
       {std::pair(heldNote(0), pluckedNote()), std::pair(pluckedNote(), heldNote(0))}) {
    for (const double amount : {0.3, 0.49, 0.5, 0.7}) {
      const Morphing morph{std::make_shared<const Note>(other), Curve::constant(amount)};
      EXPECT_EQ(outlineOf(noteAdjustedInInstrument(note, {.each = {.morph = morph}})).loop.has_value(),
                outlineOf(amount < 0.5 ? note : other).loop.has_value())
          << amount;
    }
  }
}

TEST(InstrumentAdjusting, AMorphThatIsCutOffWhileItRingsIsFadedOnItsKey) {
  const Morphing morph{std::make_shared<const Note>(pluckedNote()), Curve::constant(0.6)};
  const Note result = noteAdjustedInInstrument(sineNote(220, 0.4, 2), {.each = {.morph = morph}});
  EXPECT_GT(endFadeOf(result, outlineOf(result)), 0.1);
  EXPECT_EQ(noteAdjustedInInstrument(pluckedNote(), {.length = 2}).sustain.held, std::nullopt);
}

TEST(InstrumentAdjusting, AMorphOfOnePartLeavesTheRestAsLoudAsItWas) {
  const Adjustments inPart{.range = {0, 0.5},
                           .morph = {std::make_shared<const Note>(heldNote(0)), Curve::constant(0.5)}};
  const PlacedNote result = withAllAdjusted({{placedAt(pluckedNote(), 57)}}, {.each = inPart}).notes[0];
  const std::array late{1.0};
  EXPECT_NEAR(decibelsOfGain(levelsOf(*result.note, late)[0]) + result.gain,
              decibelsOfGain(levelsOf(pluckedNote(), late)[0]), 0.05);
}

TEST(InstrumentAdjusting, ItCanBeCancelled) {
  Progress progress;
  progress.cancel();
  EXPECT_THROW(adjusted(twoKeysOfTwoLayers(), {0, 1}, {.length = 2}, progress), Cancelled);
}

TEST(ChosenNotes, TheyMoveTogetherAndOnlyAnotherKeySettlesADoubt) {
  Instrument start = twoKeysOfTwoLayers();
  start.notes[1].doubtfulPitch = true;
  const Placement from = start.notes[1].placement;
  const Instrument moved = withNotesMoved(start, {1, 2}, from, {127, {80, 127}});
  EXPECT_EQ(placementsOf(moved),
            (std::vector<Placement>{{48, {1, 63}}, {115, {80, 127}}, {127, {1, 63}}, {60, {64, 127}}}));
  EXPECT_FALSE(moved.notes[1].doubtfulPitch);
  EXPECT_TRUE(withNoteMoved(start, 1, {48, {80, 127}}).notes[1].doubtfulPitch);
  EXPECT_TRUE(withNoteReplaced(start, 1, formantNote(48, -9)).notes[1].doubtfulPitch);
  EXPECT_FALSE(withNoteReplaced(start, 1, formantNote(60)).notes[1].doubtfulPitch);
}

}  // namespace
}  // namespace wavematch::test
