#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "core/analysis/recording.h"
#include "core/device/midi_input.h"
#include "core/device/player.h"
#include "core/device/recorder.h"
#include "core/model/pitch_name.h"
#include "tests/support/linux/jack_keyboard.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

Hertz pitchOfSamples(std::vector<float> samples, int sampleRate = 48000) {
  return analyseRecording({std::move(samples), sampleRate}).pitch;
}

class Playing : public testing::Test {
 protected:
  void SetUp() override { use(sineNote(233.7, 0.02, 1)); }
  void use(const Note& note) { performer.setInstrument(std::make_shared<PlayableInstrument>(note, 48000)); }
  std::vector<float> hear(Seconds duration) {
    std::vector<float> sound(nearestWhole(duration * 48000) / 256 * 256);
    for (std::size_t first = 0; first < sound.size(); first += 256) {
      performer.addTo(std::span(sound).subspan(first, 256));
    }
    return sound;
  }

  LivePerformer performer;
};

TEST_F(Playing, VelocityPedalAndBend) {
  performer.play(MidiMessage::key(69, 64), std::nullopt, Origin::Midi);
  EXPECT_NEAR(peakOf(hear(0.2)), 0.02 * square(64 / 127.0), 1e-5);
  performer.receive(MidiMessage::pedal(true));
  hear(0.01);
  performer.play(MidiMessage::key(69, 0), std::nullopt, Origin::Midi);
  performer.receive({0xE0, 0, 0});
  hear(2);
  EXPECT_NEAR(centsBetween(440, pitchOfSamples(hear(0.5))), -200, 0.5);
  EXPECT_TRUE(performer.isHeld(69));
  performer.receive(MidiMessage::pedal(false));
  hear(0.3);
  EXPECT_EQ(peakOf(hear(0.1)), 0);
  EXPECT_FALSE(performer.isHeld(69));
}

TEST_F(Playing, ThirtyTwoKeysSoundAtOnceAndMoreTakeTheOldest) {
  for (int key = 50; key < 84; ++key) {
    performer.play(MidiMessage::key(key, 127));
  }
  hear(0.1);
  const std::vector<float> chord = hear(1);
  for (int key = 50; key < 84; ++key) {
    EXPECT_NEAR(levelAt(chord, 48000, pitchOfKey(key)), key < 52 ? 0 : 0.02, 2e-4) << key;
  }
}

TEST_F(Playing, AnEditIsHeardOnTheNextKeyAndAChordNeverClips) {
  performer.play(MidiMessage::key(57, 127));
  hear(0.1);
  use(sineNote(100, 0.5, 1));
  performer.play(MidiMessage::key(69, 127));
  const std::vector<float> both = hear(0.5);
  EXPECT_NEAR(levelAt(both, 48000, 220), 0.02, 1e-3);
  EXPECT_NEAR(levelAt(both, 48000, 440), 0.5, 1e-3);
  for (const int key : {60, 64, 67, 72}) {
    performer.play(MidiMessage::key(key, 127));
  }
  EXPECT_LE(peakOf(hear(0.5)), 1);
}

TEST_F(Playing, ANewDeviceKeepsTheNoteOnlyAtItsRate) {
  performer.reset(48000);
  performer.play(MidiMessage::key(69, 127));
  EXPECT_NEAR(peakOf(hear(0.2)), 0.02, 1e-4);
  performer.reset(44100);
  performer.play(MidiMessage::key(69, 127));
  EXPECT_EQ(peakOf(hear(0.2)), 0);
  EXPECT_EQ(performer.instrument(), nullptr);
}

/// Joins the only output of ours to the only input of ours.
void patchOutputToInput(const JackServer& server) {
  ASSERT_TRUE(ChildProcess({"jack_lsp"}, server.folder() / "ports").wait());
  std::istringstream lines(readFile(server.folder() / "ports", 100000));
  std::vector<std::string> command{"jack_connect", "", ""};
  for (std::string port; std::getline(lines, port);) {
    command[1] = port.ends_with("outport 0") ? port : command[1];
    command[2] = port.ends_with("inport 0") ? port : command[2];
  }
  ASSERT_TRUE(ChildProcess(command, "/dev/null").wait());
}

Sound recordFor(Recorder& recorder, Seconds duration) {
  recorder.start();
  EXPECT_TRUE(waitUntil([&] { return recorder.poll() >= 0 && recorder.duration() >= duration; }));
  return recorder.stop();
}

void sendInLoop(OutputStream& sender, const Signal& noise) {
  sender.start([&noise, at = Frames{0}](std::span<float> left, std::span<float> right) mutable {
    for (float& sample : left) {
      sample = noise.samples[at++ % noise.frames()];
    }
    std::ranges::copy(left, right.begin());
  });
}

TEST(Jack, WhatIsSentToTheInputIsRecordedExactly) {
  const JackServer server;
  const Signal noise = whiteNoise(0.1, 0.2, 1, 48000);
  OutputStream sender({}, 48000);
  sendInLoop(sender, noise);
  Recorder recorder({});
  patchOutputToInput(server);
  ASSERT_TRUE(waitUntil([&] { return recorder.poll() > 0; }));
  const Signal take = recordFor(recorder, 0.5).on(Side::Left);
  EXPECT_EQ(take.sampleRate, 48000);
  const Index first = std::ranges::find(noise.samples, take.samples.front()) - noise.samples.begin();
  for (Frames i = 0; i < take.frames(); ++i) {
    ASSERT_EQ(take.samples[i], noise.samples[(first + i) % noise.frames()]) << i;
  }
}

TEST(Jack, AMidiNoteSoundsWithinACent) {
  const JackServer server;
  Player player;
  ASSERT_TRUE(player.connect());
  player.performer().setInstrument(
      std::make_shared<PlayableInstrument>(sineNote(437.1, 0.3, 0.4), player.sampleRate()));
  JackKeyboard keyboard("keyboard");
  const MidiInput midi("Jack: keyboard:out",
                       [&](MidiMessage message) { player.performer().receive(message); });
  EXPECT_EQ(midi.sourceName(), "Jack: keyboard:out");
  Recorder recorder({});
  patchOutputToInput(server);

  keyboard.send({0x90, 64, 127});
  ASSERT_TRUE(waitUntil([&] { return recorder.poll() > 0.2; }));
  EXPECT_NEAR(centsBetween(pitchOfKey(64), pitchOfSamples(recordFor(recorder, 1).on(Side::Left).samples)), 0,
              1);
}

TEST(Jack, PlayingGoesOnAfterANewBufferSize) {
  const JackServer server;
  Player player;
  player.setNote(sineNote(440, 0.5, 60, 48000));
  ASSERT_TRUE(player.play(5));
  ASSERT_TRUE(ChildProcess({"jack_bufsize", "512"}, "/dev/null").wait());
  const Seconds before = player.position();
  EXPECT_TRUE(waitUntil([&] {
    player.poll();
    EXPECT_GE(player.position(), before);
    return player.position() > before + 0.5;
  }));
  EXPECT_EQ(player.problem(), "");
  Recorder recorder({});
  patchOutputToInput(server);
  EXPECT_TRUE(waitUntil([&] { return recorder.poll() > 0.49; }));
}

TEST(Jack, TheDefaultInputIsTheCardAndOurOwnOutputIsNotOffered) {
  const JackServer server;
  const OutputStream output({}, 48000);
  EXPECT_EQ(inputDeviceNames(), std::vector<std::string>{"Jack: system"});
  EXPECT_EQ(Recorder("").deviceName(), "Jack: system");
}

TEST(Recorder, TakesOneChannelOfPulseAudioOrBothAndNotTheirMix) {
  const PulseServer server(48000);
  const ScratchFolder folder;
  ASSERT_TRUE(ChildProcess({"sox", "-n", "-r", "48000", folder / "two.wav", "synth", "30", "sine", "300",
                            "remix", "1v0.4", "1v0.1"},
                           "/dev/null")
                  .wait());
  const ChildProcess source({"paplay", folder / "two.wav"}, "/dev/null");
  for (const auto& [channel, peak] : {std::pair(1, 0.4), std::pair(2, 0.1)}) {
    Recorder recorder({}, channel);
    ASSERT_TRUE(waitUntil([&] { return recorder.poll() > 0; }));
    EXPECT_NEAR(peakOf(recordFor(recorder, 0.1).on(Side::Left).samples), peak, 1e-3);
  }
  Recorder both({}, Recorder::kStereo);
  ASSERT_TRUE(waitUntil([&] { return both.poll() > 0; }));
  const Sound take = recordFor(both, 0.1);
  EXPECT_NEAR(peakOf(take.on(Side::Left).samples), 0.4, 1e-3);
  EXPECT_NEAR(peakOf(take.on(Side::Right).samples), 0.1, 1e-3);
}

TEST(Recorder, ATakeHasTheRateAndTheVerySamplesOfItsPulseAudioSource) {
  const PulseServer server(44100);
  const Signal noise = whiteNoise(0.1, 0.2, 1, 44100);
  OutputStream sender({}, 44100);
  sendInLoop(sender, noise);
  Recorder recorder({});
  ASSERT_TRUE(waitUntil([&] { return recorder.poll() > 0; }));
  const Signal take = recordFor(recorder, 0.5).on(Side::Left);
  EXPECT_EQ(take.sampleRate, 44100);
  EXPECT_FALSE(std::ranges::search(take.samples, excerpt(noise, 100, 200).samples).empty());
}

TEST(Recorder, APlugDeviceOfAlsaHasTwoChannels) {
  const PulseServer server(48000);
  std::ofstream(std::getenv("ALSA_CONFIG_PATH"))
      << "pcm.default { type plug slave.pcm { type pulse } }\nctl.default { type pulse }\n";
  const Recorder recorder("ALSA: default");
  EXPECT_EQ(recorder.deviceName(), "ALSA: default");
  EXPECT_EQ(recorder.channels(), 2);
}

TEST(Recorder, SaysWhenThereIsNoInput) {
  const ScratchFolder folder;
  isolateFromSoundServers(folder.path());
  EXPECT_THROW(Recorder(""), AudioError);
}

}  // namespace

}  // namespace wavematch::test
