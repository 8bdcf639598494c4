#include "core/play/song_notes.h"

#include <gtest/gtest.h>

#include <random>

#include "core/model/stereo.h"
#include "core/play/offline.h"
#include "tests/support/placed_notes.h"

namespace wavematch::test {
namespace {

TEST(SongNotes, ASongSoundsTheSameWithoutTheNotesThatItNeverReaches) {
  std::mt19937 random(1);
  for (int round = 0; round < 8; ++round) {
    // Each key has one dynamic, and so borrows the other. Only the highest is in stereo.
    Instrument instrument{.style = {.release = 0.01}};
    for (int key = 60; key < 84; key += 3) {
      const Note note = formantNote(key, -3.0 - random() % 6, 0.02 * (1 + random() % 5));
      instrument.notes.push_back(
          placedAt(key == 81 ? stereoOf(note, note) : note, key, evenLayer(random() % 2, 2)));
    }
    const int key = 58 + 2 * round;
    Song song{{{0, MidiMessage::key(key, 30)}, {0.03, MidiMessage::key(key, 110)}}, 0.08};
    if (round % 4 == 0) {
      instrument.style = {.release = 0.01, .legato = true, .ending = Ending::Recorded};
      instrument.releaseSamples = instrument.notes;
      song.events.back().message.first += 7;
    }
    const Instrument thinned = withNotesOfSongOnly(instrument, song);
    EXPECT_GE(
        std::ranges::count(thinned.notes, 1, [](const PlacedNote& placed) { return placed.note->frames; }),
        round % 4 == 0 ? 1 : 4);
    const Sound whole = soundOfSong(PlayableInstrument(instrument, 22050), song);
    const Sound heard = soundOfSong(PlayableInstrument(thinned, 22050), song);
    ASSERT_TRUE(heard.isStereo());
    EXPECT_GT(peakOfSound(heard), 0.01);
    EXPECT_EQ(heard.on(Side::Right).samples, whole.on(Side::Right).samples) << key;
  }
}

}  // namespace
}  // namespace wavematch::test
