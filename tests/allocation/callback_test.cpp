#include <gtest/gtest.h>
#include <wavematch/play.h>

#include <mutex>
#include <shared_mutex>

#include "core/dsp/complex_fft.h"
#include "core/model/stereo.h"
#include "core/play/live_performer.h"
#include "core/play/mixer.h"
#include "tests/allocation/counts.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

TEST(AudioCallback, TheCountersSeeALibrarysMallocAndEachKindOfLock) {
  const Calls before;
  const FftBuffer fromFftw(1);
  std::mutex plain;
  std::shared_mutex shared;
  const std::scoped_lock both(plain);
  const std::shared_lock reading(shared);
  const Calls after;
  EXPECT_EQ(after.heap - before.heap, 1);
  EXPECT_EQ(after.locks - before.locks, 2);
}

TEST(AudioCallback, NeverAllocatesFreesOrLocks) {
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
    mixer.submit({.synth = std::make_shared<Synth>(note, 48000),
                  .rightSynth = step % 2 == 0 ? std::make_shared<Synth>(note, 48000) : nullptr,
                  .recording = {std::make_shared<Signal>(whiteNoise(0.05, 0.1, step, 48000))},
                  .frames = 2400,
                  .source = static_cast<Source>(step % 3),
                  .playing = step % 11 != 0,
                  .looping = step % 5 != 0,
                  .end = 2400,
                  .cue = step / 7U});
    const Calls before;
    mixer.mix(block, right);
    ASSERT_EQ(Calls(), before) << step;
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
    const Calls before;
    performer.receive(MidiMessage::key(step, 100));
    performer.receive({0xD0, static_cast<std::uint8_t>(step), 0});
    std::array<float, 256> block{};
    std::array<float, 256> right{};
    performer.addTo(block, right);
    ASSERT_EQ(Calls(), before) << step;
    peak = std::max(peak, peakOf(block));
  }
  EXPECT_GT(peak, 0.1);
}

TEST(AudioCallback, NorDoSlursEndingsStealingOrAMorph) {
  Note note = withAllKindsOfPart(formantNote(48));
  note.amplitude = Curve({{0, 0}, {0.02, 1}, {0.7, 1}, {1, 0.001}}, CurveShape::Exponential);
  const Instrument first{{placedAt(note, 48)}, 440, {.ending = Ending::Recorded, .variety = 1}};
  Instrument second{{placedAt(stereoOf(note, note), 60)}, 440, first.style};
  second.releaseSamples = second.notes;
  LivePerformer performer;
  performer.setInstrument(std::make_shared<PlayableInstrument>(
      PlayableInstrument(first, 48000).toward(std::make_shared<PlayableInstrument>(second, 48000))));
  std::array<float, 256> left{};
  std::array<float, 256> right{};
  const Calls before;
  for (int step = 0; step < 160; ++step) {
    performer.setControls({.legato = step < 60, .morph = step / 160.0});
    if (step >= 60 || step % 5 == 0) {
      performer.receive(MidiMessage::key(40 + step * 7 % 47, 100));
      performer.receive(MidiMessage::key(40 + (step + 42) * 7 % 47, 0));
    }
    performer.addTo(left, right);
  }
  performer.silence();
  performer.addTo(left, right);
  ASSERT_EQ(Calls(), before);
  EXPECT_GT(peakOf(right), 0.01);
}

TEST(AudioCallback, NorDoesTheLibrarysPlayer) {
  InstrumentPlayer player(withNoteReplaced(twoKeysOfTwoLayers(), 1, withAllKindsOfPart(formantNote(48))),
                          48000);
  std::array<float, 256> left{};
  std::array<float, 256> right{};
  const Calls before;
  for (int key = 30; key < 90; ++key) {
    player.pressKey(key, key);
    player.sendMidi(0xE0, 0, static_cast<std::uint8_t>(key));
    player.render(left, right);
    player.releaseKey(key - 3);
  }
  ASSERT_EQ(Calls(), before);
  EXPECT_GT(peakOf(right), 0.01);
}

}  // namespace
}  // namespace wavematch::test
