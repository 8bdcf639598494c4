#include <gtest/gtest.h>

#include <csignal>
#include <thread>

#include "core/device/devices.h"
#include "core/device/linux/real_time.h"
#include "core/device/player.h"
#include "core/io/audio/audio_reader.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

bool waitForSilence(Player& player) {
  return waitUntil([&] {
    player.poll();
    return !player.playing();
  });
}

TEST(Player, WithNoDeviceItSaysWhy) {
  const ScratchFolder folder;
  isolateFromSoundServers(folder.path());
  Player player;
  player.setNote(sineNote(440, 0.5, 1));
  EXPECT_FALSE(player.play());
  EXPECT_EQ(player.problem(), "no sound device was found");
  player.setLooping(true);
  player.stop();
  EXPECT_EQ(player.position(), 0);
}

TEST(Player, PulseAudioReceivesTheRenderedSamples) {
  const PulseServer server;
  std::mt19937 random(1);
  const Note note = randomNote(random, CurveShape::Smooth, 6, 0.5);
  Player player;
  player.setNote(note);
  ASSERT_TRUE(player.connect()) << player.problem();
  const std::vector<float> heard = cleanestTake([&] {
    server.listenFor(0.2);
    const Frames first = server.capturedFrames();
    EXPECT_TRUE(player.play() && waitForSilence(player));
    server.listenFor(0.3);
    return server.captured(first);
  });
  const std::vector<float> inner = excerpt(render(note), 100, note.frames - 200).samples;
  EXPECT_FALSE(std::ranges::search(heard, inner).empty());
}

TEST(Player, EditsAreHeardWhileItLoops) {
  const std::vector<float> heard = cleanestTake([] {
    const PulseServer server;
    Player player;
    player.setNote(sineNote(100, 0.1, 0.3));
    player.setLooping(true);
    EXPECT_TRUE(player.connect()) << player.problem();
    server.listenFor(0.2);
    player.play();
    for (int step = 1; step <= 50; ++step) {
      player.setNote(sineNote(100 + step % 3, 0.1 + 0.008 * step, 0.3));
      server.listenFor(0.005);
    }
    server.listenFor(0.3);
    return server.captured();
  });
  EXPECT_EQ(dropoutsIn(heard), 0);
  EXPECT_NEAR(peakOf(heard), 0.5, 0.01);
  EXPECT_LT(largestStep(heard), 0.02);
}

TEST(Player, ADropoutIsSeen) {
  Signal sound = excerpt(steadyTone(0.1, 440, {0.5}), -1000, 7000);
  EXPECT_EQ(dropoutsIn(sound.samples), 0);
  sound.samples.insert(sound.samples.begin() + 3000, 64, 0);
  EXPECT_EQ(dropoutsIn(sound.samples), 1);
}

TEST(Player, ARecordingOfAnotherRateIsNotPlayedOutOfTune) {
  const PulseServer server;
  Player player;
  player.setNote(sineNote(440, 0.5, 0.2));
  player.setRecording({std::make_shared<Signal>(steadyTone(0.2, 1000, {0.5}, 32000))});
  player.setSource(Source::Difference);
  ASSERT_TRUE(player.play() && waitForSilence(player));
  server.listenFor(0.2);
  EXPECT_EQ(peakOf(server.captured()), 0);
}

TEST(Player, SurvivesTheDeathOfPulseAudioAndPlaysOnANewServer) {
  Player player;
  player.setNote(sineNote(440, 0.5, 0.2));
  player.setLooping(true);
  PulseServer server;
  ASSERT_TRUE(player.play()) << player.problem();
  server.listenFor(0.1);
  server.kill();
  ASSERT_TRUE(waitForSilence(player));
  EXPECT_EQ(player.problem(), "the sound device went away");

  const PulseServer another;
  // By itself, since MIDI keys do not ask.
  EXPECT_TRUE(waitUntil([&] {
    player.poll();
    return player.problem().empty();
  }));
  ASSERT_TRUE(player.play()) << player.problem();
  EXPECT_TRUE(waitUntil([&] { return peakOf(another.captured()) > 0.4; }));
  EXPECT_EQ(player.problem(), "");
}

TEST(Player, TheChosenDeviceIsUsedAndAnUnknownOneFallsBack) {
  const PulseServer server;
  ASSERT_TRUE(ChildProcess({"pactl", "load-module", "module-null-sink", "sink_name=other",
                            "sink_properties=device.description=Other"},
                           "/dev/null")
                  .wait());
  const std::vector<std::string> names = outputDeviceNames();
  ASSERT_EQ(names.size(), 2U);
  Player player;
  player.setNote(sineNote(440, 0.5, 0.2));
  player.chooseDevice(names[1]);
  ASSERT_TRUE(player.play());
  EXPECT_TRUE(player.deviceName().ends_with("Other"));
  ASSERT_TRUE(waitForSilence(player));
  EXPECT_EQ(peakOf(server.captured()), 0);
  player.chooseDevice("unplugged");
  ASSERT_TRUE(player.play());
  EXPECT_TRUE(waitUntil([&] { return peakOf(server.captured()) > 0.4; }));
}

TEST(Player, TheDesktopsServerComesFirstAndIfItHangsTheNextIsTried) {
  const PulseServer pulse;
  const JackServer jack(48000, true);
  Player player;
  ASSERT_TRUE(player.connect());
  EXPECT_TRUE(player.deviceName().starts_with("PulseAudio")) << player.deviceName();
  pulse.process().send(SIGSTOP);
  player.chooseDevice({});
  EXPECT_TRUE(player.connect()) << player.problem();
  EXPECT_EQ(player.deviceName(), "Jack: system");
  pulse.process().send(SIGCONT);
}

TEST(Player, AServerThatHangsIsNamedAsTheCause) {
  const PulseServer pulse;
  pulse.process().send(SIGSTOP);
  Player player;
  EXPECT_FALSE(player.connect()) << "it plays on " << player.deviceName();
  EXPECT_EQ(player.problem(), "the sound server does not answer");
  pulse.process().send(SIGCONT);
  EXPECT_TRUE(player.connect());
}

TEST(Player, WhenAServerDiesItPlaysOnThroughTheNext) {
  PulseServer pulse;
  const JackServer jack(48000, true);
  Player player;
  player.setNote(sineNote(440, 0.5, 60));
  ASSERT_TRUE(player.play(5));
  pulse.kill();
  EXPECT_TRUE(waitUntil([&] {
    player.poll();
    return player.deviceName() == "Jack: system";
  }));
  EXPECT_TRUE(player.playing());
  EXPECT_GE(player.position(), 5);
}

TEST(Player, AServerWithNoCardIsTheLastResort) {
  const PulseServer pulse;
  outputOf({"pactl", "load-module", "module-null-sink", "sink_name=auto_null"});
  outputOf({"pactl", "set-default-sink", "auto_null"});
  EXPECT_TRUE(OutputStream({}, 48000).deviceName().starts_with("PulseAudio"));
  const JackServer jack(48000, true);
  EXPECT_EQ(OutputStream({}, 48000).deviceName(), "Jack: system");
}

TEST(Player, ADeviceThatWillNotOpenGivesWayToTheNext) {
  const PulseServer pulse;
  const JackServer jack(48000, true);
  std::vector<SoundSystem> tried;
  const auto refuse = [&](const AudioDevice& device) {
    tried.push_back(device.system);
    throw AudioError(device.name + " is busy");
  };
  try {
    useFirstThatWorks(Direction::Output, "Jack: system", Reach::AnySystem, refuse);
    ADD_FAILURE();
  } catch (const AudioError& error) {
    EXPECT_STREQ(error.what(), "Jack: system is busy");
  }
  EXPECT_EQ(tried, (std::vector{SoundSystem::Jack, SoundSystem::Pulse, SoundSystem::Jack}));
}

bool realTimeIsGranted() {
  bool granted = false;
  std::thread([&] {
    const sched_param lowest{1};
    granted = ::sched_setscheduler(0, SCHED_RR, &lowest) == 0;
  }).join();
  return granted;
}

TEST(Player, ItsThreadRunsInRealTimeWhereThatIsGranted) {
  const bool granted = realTimeIsGranted();
  const PulseServer server;
  std::atomic<int> policy = -1;
  OutputStream stream({}, 44100);
  stream.start(
      [&](std::span<float>, std::span<float>) { policy = ::sched_getscheduler(0) & ~SCHED_RESET_ON_FORK; });
  ASSERT_TRUE(waitUntil([&] { return policy >= 0; }));
  EXPECT_EQ(policy, granted ? SCHED_RR : SCHED_OTHER);
  EXPECT_EQ(takeRefusedThread().has_value(), !granted);
}

TEST(Player, AnOverloadCostsThePriorityAndNotTheProcess) {
  if (!realTimeIsGranted()) {
    GTEST_SKIP() << "this account may not run in real time";
  }
  const PulseServer server;
  ASSERT_TRUE(limitRealTime());
  std::atomic<int> policy = -1;
  OutputStream stream({}, 44100);
  stream.start([&](std::span<float>, std::span<float>) {
    const auto until = std::chrono::steady_clock::now() + std::chrono::milliseconds(policy < 0 ? 500 : 0);
    while (std::chrono::steady_clock::now() < until) {
    }
    policy = ::sched_getscheduler(0) & ~SCHED_RESET_ON_FORK;
  });
  ASSERT_TRUE(waitUntil([&] { return policy >= 0; }));
  EXPECT_EQ(policy, SCHED_OTHER);
}

TEST(Player, KeepsThePitchAtJacksOwnRateAndNoticesItsDeath) {
  JackServer server(48000);
  Player player;
  player.setNote(sineNote(440, 0.25, 20, 44100));
  player.setRecording({std::make_shared<Signal>(steadyTone(20, 1000, {0.5}, 48000))});
  player.setSource(Source::Difference);
  player.setLooping(true);
  ASSERT_TRUE(player.play()) << player.problem();
  const Path capture = server.folder() / "capture.wav";
  ASSERT_TRUE(
      ChildProcess({"jack_rec", "-f", capture, "-d", "1", "-b", "32", "-B", "262144", "Wavematch:outport 0"},
                   "/dev/null")
          .wait());
  const Signal heard = readAudioFile(capture).signal;
  ASSERT_EQ(heard.sampleRate, 48000);
  EXPECT_NEAR(levelAt(heard.samples, 48000, 440), 0.25, 0.01);
  EXPECT_NEAR(levelAt(heard.samples, 48000, 1000), 0.5, 0.02);
  server.kill();
  ASSERT_TRUE(waitForSilence(player));
  EXPECT_EQ(player.problem(), "the sound device went away");
}

}  // namespace
}  // namespace wavematch::test
