#include "tests/core/performance.h"

namespace wavematch::test {
namespace {

TEST(Preparing, BothFormsOfALoneProjectShareTheCurvesForHoldingIt) {
  const PlayableInstrument project(withAllKindsOfPart(formantNote(60)), kStageRate);
  const NearNote plain = project.neighboursOf(440, 127, 0).front();
  const Note& whole = plain.note->playable.synth().note();
  const Note& apart = project.withHarmonicsApart(plain).note->playable.synth().note();
  ASSERT_TRUE(plain.note->playable.outline().isHeld());
  EXPECT_GT(apart.overtones.size(), whole.overtones.size());
  EXPECT_EQ(apart.noise.bands[0].level.points().data(), whole.noise.bands[0].level.points().data());
}

TEST(Preparing, AReadyInstrumentDoesNotKeepTheNotesThatItWasMadeOf) {
  Instrument instrument = twoKeysOfTwoLayers();
  const std::weak_ptr<const Note> loaded = instrument.notes.front().note;
  const PlayableInstrument ready(std::move(instrument), kStageRate);
  EXPECT_TRUE(loaded.expired());
  EXPECT_TRUE(ready.holds(pitchOfKey(48), 1, 0));
}

}  // namespace
}  // namespace wavematch::test
