
#include <gtest/gtest.h>

#include "app/plugin/song_bytes.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "tests/allocation/counts.h"
#include "tests/host/format_host.h"
#include "tests/host/linux/plugin_host.h"
#include "tests/host/players_song.h"
#include "tests/support/placed_notes.h"
#include "tests/support/places.h"

namespace wavematch::test {
namespace {

TEST(AudioCallback, NorDoesThePlugInAndItTakesNoLock) {
  const ScratchFolder folder;
  const std::array files{folder / "a.wavematch-instrument", folder / "b.wavematch", folder / "lost"};
  saveInstrument(files[0], withNoteReplaced(twoKeysOfTwoLayers(), 1, withAllKindsOfPart(formantNote(48))));
  saveProject(files[1], {withAllKindsOfPart(formantNote(60))});
  PluginWorld world;
  HostedPlugin plugin(world);
  float peak = 0;
  for (int step = 0; step < 200; ++step) {
    if (step % 20 == 0) {
      plugin.choose(files.at(step / 20 % 3));
      plugin.askForFile();
    }
    plugin.send(MidiMessage::key(step % 128, 100), step);
    plugin.send({0xD0, static_cast<std::uint8_t>(step), 0}, step);
    plugin.control("reload") = step % 50 == 7 ? 1 : 0;
    plugin.control("brightness") = plugin.control("noise") = static_cast<float>(step % 9);
    const Calls before;
    plugin.runBlock(256);
    ASSERT_EQ(Calls(), before) << step;
    plugin.work();
    if (step % 20 == 0) {
      ASSERT_TRUE(heapCalls > before.heap &&
                  (step % 60 == 40 || lockCalls > before.locks));  // The counters reach the plug-in.
    }
    peak = std::max(peak, peakOf(plugin.left()));
  }
  EXPECT_GT(peak, 0.1);
}

TEST(AudioCallback, NorDoesThePlugInWithSlursEndingsAMorphAndANewSetup) {
  const ScratchFolder folder;
  saveInstrument(folder / "a", playersInstrument());
  saveProject(folder / "b", {withAllKindsOfPart(formantNote(60))});
  PluginWorld world;
  HostedPlugin plugin(world);
  plugin.choose(folder / "a");
  plugin.choose(folder / "b", FileProperty::Second);
  plugin.hear(0.02);
  const auto events = playersEvents();
  float peak = 0;
  for (std::size_t step = 0; step < 5 * events.size(); ++step) {
    plugin.send(events[step % events.size()].second, 100);
    plugin.send(MidiMessage::control(0, Controller::RegisteredHigh, 0), 200);
    plugin.send(MidiMessage::control(0, Controller::RegisteredLow, step % 2 == 0 ? 0 : 6), 200);
    plugin.send(MidiMessage::control(0, Controller::DataEntry, static_cast<int>(step % 5)), 200);
    if (step % 20 == 19) {
      plugin.choose(step == 19 ? Path() : folder / "a", FileProperty::Second);
    }
    plugin.control("morph") = static_cast<float>(step % 3) / 2;
    plugin.control("silence") = step == 50 ? 1 : 0;
    const Calls before;
    plugin.runBlock(1024);
    ASSERT_EQ(Calls(), before) << step;
    plugin.work();
    peak = std::max(peak, peakOf(plugin.left()));
  }
  EXPECT_GT(peak, 0.05);
}

TEST(AudioCallback, NorDoClapAndVst3WhileSongsAreOpenedAndMatched) {
  const ScratchFolder folder;
  saveInstrument(folder / "a", playersInstrument());
  saveProject(folder / "b", {withAllKindsOfPart(formantNote(60))});
  const std::array songs{plugin::packSong({.engine = {.sounds = {{folder / "a"}, {folder / "b"}},
                                                      .setup = "3 0 - - - - - - - - - - - - - - - -"}}),
                         plugin::packSong({.engine = {.sounds = {{folder / "b"}},
                                                      .awaited = {recordedTone(folder / "c.wav", 400)}}})};
  const auto events = playersEvents();
  for (const Format format : kFormats) {
    const auto host = hostOf(format);
    std::mt19937 random(1);
    float peak = 0;
    for (std::size_t step = 0; step < 200; ++step) {
      if (step % 40 == 0) {
        const int before = callsOfThread;
        host->restore(songs.at(step / 40 % 2));
        ASSERT_GT(callsOfThread, before);
      }
      if (step == 100) {
        host->activate(44100);
      }
      const plugin::Parameter& parameter = plugin::allParameters()[step % plugin::allParameters().size()];
      host->sendExclusive(step % 30 == 0 ? "\xF0\x7E\x7F\x09\x01\xF7" : "");
      host->send(events[step % events.size()].second, 100);
      host->automate(parameter.control,
                     parameter.control == Control::Channel ? 1 : parameter.valueAt(uniform(random, 0, 1)),
                     150);
      host->send(MidiMessage::control(0, Controller::RegisteredHigh, 0), 200);
      host->send(MidiMessage::control(0, Controller::RegisteredLow, 0), 200);
      host->send(MidiMessage::control(0, Controller::DataEntry, static_cast<int>(step % 5)), 200);
      const int before = callsOfThread;
      host->runBlock(1024);
      ASSERT_EQ(callsOfThread, before) << nameOf(format) << step;
      peak = std::max(peak, peakOf(host->left()));
    }
    EXPECT_GT(peak, 0.05);
  }
}

TEST(PluginWorker, ChoosingOneSoundDoesNotPrepareTheOtherAgain) {
  const ScratchFolder folder;
  saveInstrument(folder / "large", playersInstrument());
  saveProject(folder / "small", {formantNote(100)});
  PluginWorld world;
  for (const auto& [changed, other] : {std::pair(FileProperty::First, FileProperty::Second),
                                       std::pair(FileProperty::Second, FileProperty::First)}) {
    HostedPlugin plugin(world);
    const auto heapCallsToLoad = [&](const char* name, FileProperty property) {
      plugin.choose(folder / name, property);
      plugin.runBlock(1);
      const Calls before;
      plugin.work();
      const auto calls = static_cast<double>(Calls().heap - before.heap);
      plugin.hear(0.02);
      return calls;
    };
    heapCallsToLoad("small", changed);
    heapCallsToLoad("small", other);
    const double besideSmall = heapCallsToLoad("small", changed);
    heapCallsToLoad("large", other);
    EXPECT_NEAR(heapCallsToLoad("small", changed), besideSmall, 0.05 * besideSmall);
  }
}

}  // namespace

}  // namespace wavematch::test
