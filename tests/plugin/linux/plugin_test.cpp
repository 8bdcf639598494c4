#include <gtest/gtest.h>
#include <lv2/midi/midi.h>

#include <thread>

#include "core/analysis/recording.h"
#include "core/model/pitch_name.h"
#include "core/play/offline.h"
#include "core/workflow/instruments/playing.h"
#include "tests/host/players_song.h"
#include "tests/plugin/linux/hosted.h"

namespace wavematch::test {

void Hosted::expectSoundOfPlay(const std::vector<std::pair<Frames, MidiMessage>>& events, const Path& file,
                               const Path& second) {
  constexpr Frames kLength = 24000;
  const Sound wanted = soundOfPlay(events, file, second);
  for (const Frames longest : {Frames{2}, Frames{300}, HostedPlugin::kLongestBlock}) {
    HostedPlugin fresh(world);
    fresh.worksAtOnce = true;
    // So slow a build may be late in every block, and would leave partials out.
    fresh.control("freewheel") = isSanitized() ? 1 : 0;
    fresh.choose(file);
    fresh.choose(second, FileProperty::Second);
    std::mt19937 random(longest);
    auto next = events.begin();
    float worst = 0;
    for (Frames done = 0, count = 0; done < kLength; done += count) {
      count = std::min<Frames>(random() % (longest + 1), kLength - done);
      for (; next != events.end() && next->first < done + count; ++next) {
        fresh.send(next->second, next->first - done);
      }
      fresh.runBlock(count);
      worst = std::max(
          {worst,
           largestDifference(fresh.left(), std::span(wanted.on(Side::Left).samples).subspan(done, count)),
           largestDifference(fresh.right(), std::span(wanted.on(Side::Right).samples).subspan(done, count))});
    }
    EXPECT_LT(worst, 1e-4 * peakOfSound(wanted)) << file << longest;
  }
}

namespace {

TEST_F(Hosted, WithNothingChosenAKeyStartsOnItsFrameAndInTuneAtAnyRate) {
  for (const int rate : {22050, 44100, 96000}) {
    HostedPlugin fresh(world, rate);
    fresh.send(MidiMessage::key(64, 100), 777);
    fresh.runBlock(1000);
    // The first sample of its fade is zero.
    EXPECT_EQ(
        std::ranges::find_if(fresh.left(), [](float sample) { return sample != 0; }) - fresh.left().begin(),
        778);
    fresh.hear(0.3);
    EXPECT_GT(peakOfSound(fresh.hear(0.1)), 0.05);
    load(fresh, sineProject("a.wavematch", 0.3));
    fresh.send({0xB0, 120, 0});
    fresh.hear(0.1);
    EXPECT_NEAR(centsBetween(pitchOfKey(64), analyseRecording(tryKey(fresh, 64).on(Side::Right)).pitch), 0,
                0.1);
  }
}

TEST_F(Hosted, NoSoundPassesTwelveDecibelsOverFullScale) {
  load(plugin, sineProject("blast.wavematch", 1140));
  const float peak = peakOfSound(tryKey(plugin));
  EXPECT_LE(peak, gainOfDecibels(12));
  EXPECT_GT(peak, 3.9);
  load(plugin, sineProject("soft.wavematch", 0.3));
  HostedPlugin fresh(world);
  load(fresh, folder / "soft.wavematch");
  EXPECT_NEAR(peakOfSound(tryKey(plugin)), peakOfSound(tryKey(fresh)), 1e-4);
}

TEST_F(Hosted, ItGivesThePlayCommandsSoundWhateverTheBlocks) {
  const std::vector<std::pair<Frames, MidiMessage>> events{{3, {0x90, 53, 70}},   {2003, {0x91, 62, 30}},
                                                           {4000, {0xE0, 0, 90}}, {6007, {0xD1, 100, 0}},
                                                           {8000, {0xB0, 1, 90}}, {12001, {0x80, 53, 0}}};
  for (const Path& file : {stereoInstrument(), sourceFolder() / "tests/data/version-2-stereo.wavematch"}) {
    expectSoundOfPlay(events, file);
  }
}

TEST_F(Hosted, SoItDoesWithSlursBreathPanEndingsAndAMorph) {
  const Path file = folder / "player.wavematch-instrument";
  saveInstrument(file, playersInstrument());
  expectSoundOfPlay(playersEvents(), file);
  expectSoundOfPlay(playersEvents(), file, stereoInstrument());
}

TEST_F(Hosted, NeitherALoadNorAControlClicks) {
  load(plugin, sineProject("a.wavematch", 0.1));
  plugin.send(MidiMessage::key(45, 127));
  plugin.send({0xE0, 0, 70});
  plugin.hear(0.1);
  Signal sound = plugin.hear(0.05).on(Side::Left);
  const auto goOn = [&] {
    std::ranges::copy(plugin.hear(0.05).on(Side::Left).samples, std::back_inserter(sound.samples));
  };
  plugin.choose(stereoInstrument());
  goOn();
  EXPECT_NEAR(peakOf(sound.samples), 0.1, 1e-3);
  for (const auto& [symbol, value] :
       {std::pair("gain", -60), std::pair("attack", 5), std::pair("release", 20), std::pair("brightness", 18),
        std::pair("brightness", -18), std::pair("vibrato", 100), std::pair("noise", 24),
        std::pair("tuning", 200), std::pair("bend_range", 24)}) {
    for (const int now : {value, 0}) {
      plugin.control(symbol) = static_cast<float>(now);
      goOn();
    }
  }
  // The sine moves by 0.0015 in a sample, and by 0.004 with all the brightness.
  EXPECT_LT(largestStep(sound.samples), 0.005);
}

TEST_F(Hosted, AWrongFileIsLoggedAndTheLastSoundStays) {
  const Path good = sineProject("a.wavematch", 0.2);
  load(plugin, good);
  const std::string text = readFile(stereoInstrument(), 1000000);
  writeFileAtomically(folder / "cut.wavematch-instrument", text.substr(0, text.size() / 2));
  writeFileAtomically(folder / "empty.wavematch", "");
  makeFolder(folder / "nothing");
  for (const Path& wrong :
       {folder / "cut.wavematch-instrument", folder / "empty.wavematch", folder / "lost %s%n",
        folder / "nothing", sourceFolder() / "LICENSE", Path(std::string(5000, 'x'))}) {
    plugin.log.clear();
    match(plugin, wrong);
    EXPECT_NE(plugin.log.find(wrong.string().substr(0, 4000)), std::string::npos) << plugin.log;
    EXPECT_EQ(plugin.shownFile, good);
  }
  EXPECT_NEAR(peakOfSound(tryKey(plugin)), 0.2, 1e-3);
  plugin.shownFile.reset();
  plugin.askForFile();
  plugin.hear(0.01);
  EXPECT_EQ(plugin.shownFile, good);
}

TEST_F(Hosted, ARecordingIsMatchedInTheBackgroundAndKeptInTheSong) {
  const Path recording = recordedTone(folder / "tone.wav", 330);
  match(plugin, recording);
  EXPECT_EQ(plugin.shownFile, recording);
  EXPECT_EQ(plugin.changesTold, 1);
  plugin.save(folder / "song");
  const Signal heard = tryKey(plugin).on(Side::Left);
  EXPECT_NEAR(centsBetween(440, analyseRecording(heard).pitch), 0, 5);
  remove(recording);
  HostedPlugin reopened(world);
  reopened.restore(folder / "song");
  EXPECT_EQ(tryKey(reopened).on(Side::Left).samples, heard.samples);
  EXPECT_EQ(plugin.log + reopened.log, "");
}

TEST_F(Hosted, MalformedEventsAndUnconnectedPortsDoNoHarm) {
  EXPECT_THROW(HostedPlugin(world, 0), std::runtime_error);
  std::mt19937 random(1);
  for (int block = 0; block < 300; ++block) {
    std::vector<std::uint32_t> words(random() % 12 + 2);
    std::ranges::generate(words, [&] { return random() % 3 == 0 ? random() : random() % 30; });
    words[1] = world.idOf("http://lv2plug.in/ns/ext/patch#Set");
    plugin.sendAtom(block % 3 == 0 ? LV2_MIDI__MidiEvent : LV2_ATOM__Object,
                    {reinterpret_cast<const char*>(words.data()), random() % (4 * words.size())});
    plugin.send({static_cast<std::uint8_t>(random()), static_cast<std::uint8_t>(random()),
                 static_cast<std::uint8_t>(random())},
                static_cast<Frames>(random() % 400) - 100);
    plugin.runBlock(64);
    plugin.work();
    ASSERT_TRUE(std::isfinite(rmsOf(plugin.left())));
  }
  for (std::uint32_t port = 30; port-- > 0;) {
    lilv_instance_connect_port(plugin.instance(), port, nullptr);
    plugin.runBlock(64);
  }
}

TEST_F(Hosted, EightInstancesRunLoadAndSaveOnSeveralThreads) {
  const std::array files{stereoInstrument(), sineProject("a.wavematch", 0.2)};
  std::deque<HostedPlugin> all;
  std::vector<std::jthread> threads;
  std::atomic<int> finished = 0;
  std::array<float, 8> peaks{};
  for (float& peak : peaks) {
    HostedPlugin& own = all.emplace_back(world);
    threads.emplace_back([&] {
      for (int block = 0; block < 60; ++block) {
        block % 20 == 0 ? own.choose(files.at(block / 20 % 2))
                        : own.send(MidiMessage::key(50 + block % 3, 100));
        own.runBlock(128);
        peak = std::max(peak, peakOf(own.left()));
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
      }
      ++finished;
    });
    threads.emplace_back([&] {
      while (finished < std::ssize(peaks)) {
        own.work();
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    });
    own.save(folder / std::to_string(all.size()));
  }
  threads.clear();
  EXPECT_GT(std::ranges::min(peaks), 0.01);
}

}  // namespace

}  // namespace wavematch::test
