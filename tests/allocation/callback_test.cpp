#include <gtest/gtest.h>

#include "core/model/stereo.h"
#include "core/play/live_performer.h"
#include "core/play/mixer.h"
#include "tests/allocation/counts.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(AudioCallback, NeverAllocatesOrFrees) {
  std::mt19937 random(1);
  Mixer mixer(48000);
  std::array<float, 700> block{};
  std::array<float, 700> right{};
  float peak = 0;
  for (int step = 0; step < 200; ++step) {
    Note note = randomNote(random, static_cast<CurveShape>(step % 2), 6, 0.05);
    note.lowerAmplitude = note.amplitude;
    note.overtones = {{2, 2.01, note.amplitude, note.amplitude}};
    note.resonances = {{103, note.amplitude, note.amplitude}};
    note.noise.bands = {{100, 300, note.amplitude}, {300, 900, note.amplitude, {0, -9}, NoiseFollows::Key}};
    note.noise.bands.resize(step % 3);
    const int beforeSubmitting = heapCalls;
    mixer.submit({.synth = std::make_shared<Synth>(note, 48000),
                  .rightSynth = step % 2 == 0 ? std::make_shared<Synth>(note, 48000) : nullptr,
                  .recording = {std::make_shared<Signal>(whiteNoise(0.05, 0.1, step, 48000))},
                  .frames = 2400,
                  .source = static_cast<Source>(step % 3),
                  .playing = step % 11 != 0,
                  .looping = step % 5 != 0,
                  .end = 2400,
                  .cue = step / 7U});
    const int beforeMixing = heapCalls;
    ASSERT_GT(beforeMixing, beforeSubmitting);  // The counter works.
    mixer.mix(block, right);
    ASSERT_EQ(heapCalls, beforeMixing) << step;
    peak = std::max(peak, peakOf(block));
  }
  EXPECT_GT(peak, 0.1);
}

TEST(AudioCallback, NorDoesTheInstrument) {
  std::mt19937 random(2);
  LivePerformer performer;
  float peak = 0;
  for (int step = 0; step < 120; ++step) {
    Note note = randomNote(random, CurveShape::Smooth, 6, 0.5);
    note.overtones = {{2, 2.01, note.amplitude, note.amplitude}};
    note.noise.bands = {{100, 300, note.amplitude}, {300, 900, note.amplitude, {0, -9}, NoiseFollows::Key}};
    note.noise.bands.resize(step % 3);
    note = step % 2 == 0 ? stereoOf(note, note) : note;
    const Instrument instrument{
        {placedAt(note, 50, {1, 90}), placedAt(note, 50, {91, 127}), placedAt(note, 70)}};
    performer.setInstrument(step % 4 < 2 ? std::make_shared<PlayableInstrument>(note, 48000)
                                         : std::make_shared<PlayableInstrument>(instrument, 48000));
    const int before = heapCalls;
    performer.receive(MidiMessage::key(step, 100));
    performer.receive({0xD0, static_cast<std::uint8_t>(step), 0});
    std::array<float, 256> block{};
    std::array<float, 256> right{};
    performer.addTo(block, right);
    ASSERT_EQ(heapCalls, before) << step;
    peak = std::max(peak, peakOf(block));
  }
  EXPECT_GT(peak, 0.1);
}

}  // namespace
}  // namespace wavematch::test
