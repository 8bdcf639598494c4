#include <gtest/gtest.h>

#include "core/device/linux/sound_systems.h"
#include "core/device/midi_input.h"
#include "core/device/player.h"
#include "core/device/recorder.h"
#include "tests/support/linux/jack_keyboard.h"
#include "tests/support/linux/pipewire_server.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

constexpr int kGraphRate = PipeWireServer::kSampleRate;
constexpr float kToneLevel = 0.5F;

class PipeWire : public testing::Test {
 protected:
  PipeWire() {
    player.setNote(sineNote(440, kToneLevel, 1, kGraphRate));
    player.setLooping(true);
  }

  /// The sinks at which the next quarter of a second is not silent, with a space after each.
  static std::string soundingSinks(const std::vector<std::string>& sinks = {"hdmi", "speaker",
                                                                            "headphones"}) {
    std::string sounding;
    for (const std::string& sink : sinks) {
      const SinkCapture capture(sink, kGraphRate);
      capture.listenFor(0.25);
      if (const float peak = peakOf(capture.captured()); peak > 0) {
        EXPECT_NEAR(peak, kToneLevel, 0.01) << sink;
        sounding += sink + " ";
      }
    }
    return sounding;
  }

  static bool hears(Recorder& recorder) {
    return waitUntil([&] { return recorder.poll() > 0.9 * kToneLevel; });
  }

  PipeWireServer server;
  Player player;
};

TEST_F(PipeWire, EachOutputAndInputOfACardIsListedUnderItsOwnName) {
  EXPECT_EQ(outputDeviceNames(),
            (std::vector<std::string>{"PulseAudio: HDMI", "PulseAudio: Speaker", "PulseAudio: Headphones"}));
  std::vector<std::string> inputs = inputDeviceNames();
  ASSERT_EQ(inputs.size(), 6U);  // The sinks' monitors come last.
  inputs.resize(3);
  EXPECT_EQ(inputs,
            (std::vector<std::string>{"PulseAudio: Line", "PulseAudio: Microphone", "PulseAudio: Headset"}));
}

TEST_F(PipeWire, TheDefaultOutputIsTheDesktopsAndFollowsIt) {
  ASSERT_TRUE(player.play()) << player.problem();
  EXPECT_EQ(soundingSinks(), "speaker ");
  EXPECT_EQ(player.deviceName(), "PulseAudio: Speaker");
  PipeWireServer::makeDefault("sink", "headphones");
  EXPECT_TRUE(waitUntil([&] { return player.deviceName() == "PulseAudio: Headphones"; }));
  EXPECT_EQ(soundingSinks(), "headphones ");
}

TEST_F(PipeWire, TheRenderedSamplesArrive) {
  const Note note = sineNote(331, 0.4, 0.5, kGraphRate);
  player.setNote(note);
  player.setLooping(false);
  const SinkCapture speaker("speaker", kGraphRate);
  ASSERT_TRUE(player.connect()) << player.problem();
  const std::vector<float> heard = cleanestTake([&] {
    speaker.listenFor(0.2);
    const Frames first = speaker.capturedFrames();
    EXPECT_TRUE(player.play());
    speaker.listenFor(1);
    return speaker.captured(first);
  });
  EXPECT_FALSE(std::ranges::search(heard, excerpt(render(note), 200, note.frames - 400).samples).empty());
}

TEST_F(PipeWire, AChosenOutputStaysUntilItIsUnplugged) {
  player.chooseDevice("PulseAudio: HDMI");
  ASSERT_TRUE(player.play()) << player.problem();
  PipeWireServer::makeDefault("sink", "headphones");
  EXPECT_EQ(soundingSinks(), "hdmi ");
  player.chooseDevice({});
  ASSERT_TRUE(player.play()) << player.problem();
  EXPECT_EQ(soundingSinks(), "headphones ");

  player.chooseDevice("PulseAudio: HDMI");
  ASSERT_TRUE(player.play()) << player.problem();
  PipeWireServer::remove("hdmi");
  EXPECT_TRUE(waitUntil([&] { return player.deviceName() == "PulseAudio: Headphones"; }));
  EXPECT_EQ(soundingSinks({"speaker", "headphones"}), "headphones ");
}

TEST_F(PipeWire, TheDefaultInputIsTheDesktopsAndFollowsIt) {
  PipeWireServer::patch("speaker", "microphone");
  ASSERT_TRUE(player.play()) << player.problem();
  Recorder recorder({});
  EXPECT_EQ(recorder.deviceName(), "PulseAudio: Microphone");
  EXPECT_TRUE(hears(recorder));
  PipeWireServer::makeDefault("source", "headset");
  EXPECT_TRUE(waitUntil([&] { return recorder.deviceName() == "PulseAudio: Headset"; }));
  recorder.start();
  ASSERT_TRUE(waitUntil([&] { return recorder.poll() >= 0 && recorder.duration() > 0.5; }));
  EXPECT_EQ(peakOf(excerpt(recorder.stop().on(Side::Left), kGraphRate / 4, kGraphRate / 4).samples), 0);
}

TEST_F(PipeWire, AChosenInputIsRecordedAndNoOtherTakesItsPlace) {
  PipeWireServer::patch("speaker", "line");
  ASSERT_TRUE(player.play()) << player.problem();
  Recorder recorder("PulseAudio: Line");
  EXPECT_TRUE(hears(recorder));
  PipeWireServer::remove("line");
  EXPECT_TRUE(waitUntil([&] { return recorder.lost(); }));
}

TEST_F(PipeWire, SinksWithNoDescriptionOrTheSameOneCanEachBeChosen) {
  PipeWireServer::addSink("bare");
  PipeWireServer::addSink("left", "node.description=Twin");
  PipeWireServer::addSink("right", "node.description=Twin");
  for (const auto& [name, sink] :
       {std::pair("bare", "bare "), std::pair("Twin (left)", "left "), std::pair("Twin (right)", "right ")}) {
    const std::string listed = std::string("PulseAudio: ") + name;
    EXPECT_EQ(std::ranges::count(outputDeviceNames(), listed), 1) << listed;
    player.chooseDevice(listed);
    ASSERT_TRUE(player.play()) << player.problem();
    EXPECT_EQ(soundingSinks({"bare", "left", "right"}), sink);
  }
  PipeWireServer::remove("left");
  EXPECT_EQ(OutputStream("PulseAudio: Twin (right)", kGraphRate).deviceName(), "PulseAudio: Twin");
  PipeWireServer::addSink("third", "node.description=Twin");
  EXPECT_EQ(OutputStream("PulseAudio: Twin", kGraphRate).deviceName(), "PulseAudio: Twin (right)");
}

TEST_F(PipeWire, TheEndOfItsPulseServiceIsToldAndSurvived) {
  ASSERT_TRUE(player.play()) << player.problem();
  server.killPulseService();
  EXPECT_TRUE(waitUntil([&] {
    player.poll();
    return player.problem() == "the sound device went away";
  }));
  EXPECT_FALSE(player.play());
}

/// Libraries are chosen as a program starts, so the test runs once more under pw-jack.
bool ranAgainWithPipeWiresJack() {
  if (std::getenv("WAVEMATCH_TEST_UNDER_PW_JACK") != nullptr) {
    EXPECT_TRUE(jackIsPipeWire());
    return false;
  }
  const testing::TestInfo& test = *testing::UnitTest::GetInstance()->current_test_info();
  EXPECT_TRUE(ChildProcess({"env", "WAVEMATCH_TEST_UNDER_PW_JACK=1", "pw-jack",
                            std::filesystem::canonical("/proc/self/exe"),
                            std::string("--gtest_filter=") + test.test_suite_name() + "." + test.name()},
                           "/dev/stdout")
                  .wait());
  return true;
}

TEST(PipeWiresJack, SoundPlaysBesideAnotherProgram) {
  if (ranAgainWithPipeWiresJack()) {
    return;
  }
  const PipeWireServer server;
  const ChildProcess other({"pacat", "--latency-msec=20", "/dev/zero"}, "/dev/null");
  ASSERT_TRUE(waitUntil([] { return !outputOf({"pactl", "list", "short", "sink-inputs"}).empty(); }));
  const SinkCapture speaker("speaker", kGraphRate);
  Player player;
  player.setNote(sineNote(440, kToneLevel, 20, kGraphRate));
  ASSERT_TRUE(player.play()) << player.problem();
  speaker.listenFor(0.5);
  const Frames first = speaker.capturedFrames();
  speaker.listenFor(0.25);
  player.poll();
  EXPECT_TRUE(player.playing()) << player.problem();
  EXPECT_NEAR(peakOf(speaker.captured(first)), kToneLevel, 0.01);
}

TEST(PipeWiresJack, AKeyEndsWithItsKeyboard) {
  if (ranAgainWithPipeWiresJack()) {
    return;
  }
  const PipeWireServer server;
  std::atomic<bool> down = false;
  MidiInput midi("Jack: piano:out", [&](MidiMessage message) { down = message.isPress(); });
  for (int plugged = 0; plugged < 2; ++plugged) {
    std::optional<JackKeyboard> piano(std::in_place, "piano");
    // Its connections take a while.
    ASSERT_TRUE(waitUntil([&] {
      midi.poll();
      piano->send({0x90, 60, 100});
      return down.load();
    }));
    piano.reset();
    ASSERT_TRUE(waitUntil([&] { return !down; }));
  }
}

TEST(PipeWiresJack, RecordingOffersTheMicrophoneAndNeverOurOwnOutput) {
  if (ranAgainWithPipeWiresJack()) {
    return;
  }
  const PipeWireServer server;
  Player player;
  ASSERT_TRUE(player.connect()) << player.problem();
  for (const std::string& name : inputDeviceNames()) {
    EXPECT_EQ(name.find("Wavematch"), std::string::npos) << name;
  }
  EXPECT_EQ(Recorder("").deviceName(), "PulseAudio: Microphone");
}

}  // namespace
}  // namespace wavematch::test
