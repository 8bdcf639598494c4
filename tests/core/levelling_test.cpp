#include <gtest/gtest.h>

#include "core/instrument/levelling.h"
#include "core/io/exports/synth_formats.h"
#include "core/model/pitch_name.h"
#include "core/play/offline.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

UnplacedNote noteInLayer(int key, VelocityRange velocities, Decibels level) {
  const Note note = formantNote(key, -6, gainOfDecibels(level));
  return {placedAt(note, key, velocities), traitsOf(note)};
}

TEST(Levelling, DynamicsOnDifferentKeysAreAsLoudAtOneVelocity) {
  std::vector notes{noteInLayer(60, {1, 64}, -40), noteInLayer(62, {65, 127}, -17),
                    noteInLayer(64, {1, 64}, -40), noteInLayer(66, {65, 127}, -17)};
  levelLayers(notes);
  Instrument instrument;
  std::ranges::transform(notes, std::back_inserter(instrument.notes), &UnplacedNote::placed);
  const PlayableInstrument playable(instrument, 44100);
  for (int key = 60; key <= 66; ++key) {
    for (const double velocity : {30, 110}) {
      const Signal sound =
          excerpt(soundOfKey(playable, pitchOfKey(key), velocity).on(Side::Left), {0.2, 0.7});
      EXPECT_NEAR(decibelsOfGain(rmsOf(sound.samples) / square(velocity / 127)), -17, 0.2) << key;
    }
  }
}

TEST(Levelling, TheTrendAlongTheKeysStays) {
  std::vector<UnplacedNote> notes;
  const auto trendAt = [](int key) { return -10 - 0.5 * (key - 48); };
  for (int i = 0; i < 9; ++i) {
    const int layer = i % 3;
    notes.push_back(noteInLayer(48 + 2 * i, evenLayer(layer, 3), trendAt(48 + 2 * i) - 9 * (2 - layer)));
  }
  levelLayers(notes);
  for (const UnplacedNote& note : notes) {
    EXPECT_NEAR(note.traits.level + note.placed.gain, trendAt(note.placed.placement.key), 0.05);
  }
}

TEST(Levelling, AGainThatIsGivenStays) {
  std::vector<UnplacedNote> notes;
  for (const int key : {60, 64, 67}) {
    notes.push_back(noteInLayer(key, {1, 64}, -30));
    notes.back().placed.gain = key == 64 ? 6 : 10;
    notes.push_back(noteInLayer(key, {65, 127}, -20));
  }
  for (UnplacedNote& note : notes) {
    note.placedBy = PlacedBy::Sfz;
  }
  levelLayers(notes);
  EXPECT_EQ(notes[2].placed.gain, 6);
  EXPECT_EQ(notes[3].placed.gain, 0);
}

TEST(Levelling, AnExportedLoopIsAsLoudAsTheHeldKey) {
  Note note = sineNote(220, 0.3, 4);
  note.amplitude = Curve({{0, 0}, {0.1, 0.2}, {3.8, 0.3}, {4, 0}});
  // Its harmonic is faint where a loop begins.
  note.overtones.push_back({2, 2, Curve({{0, 0.1}, {0.5, 0.1}, {2, 1}, {3.8, 0.8}}), Curve({{0, 0}})});
  const LoopedSample sample = loopedChannelsOf(note).front();
  const Signal loop = excerpt(sample.signal, sample.loopStart, sample.loopEnd - sample.loopStart);
  const Signal key = soundOfKey(PlayableInstrument(note, 44100), 220, 127, 12).on(Side::Left);
  EXPECT_NEAR(decibelsOfGain(rmsOf(loop.samples) / rmsOf(excerpt(key, {4, 11}).samples)), 0, 0.3);
}

TEST(Levelling, AnExportThatIsTurnedDownMakesUpForItInItsVolumes) {
  const SfzSample sample{
      {{signalOf(0.1, [](Seconds t) { return 2 * std::cos(kTwoPi * 440 * t); })}}, {69}, -10};
  EXPECT_NE(sfzFilesOfMap({sample}, {}, "a.sfz", SampleFormat::Pcm24).back().bytes.find("volume=-3.98\n"),
            std::string::npos);
}

}  // namespace
}  // namespace wavematch::test
