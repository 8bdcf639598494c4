#include <gtest/gtest.h>
#include <lv2/midi/midi.h>

#include <thread>

#include "core/analysis/recording.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "core/model/pitch_name.h"
#include "core/model/stereo.h"
#include "core/play/offline.h"
#include "core/workflow/instruments/playing.h"
#include "tests/host/players_song.h"
#include "tests/host/plugin_host.h"
#include "tests/support/placed_notes.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class Hosted : public testing::Test {
 protected:
  Path sineProject(const char* name, double level) {
    saveProject(folder / name, {sineNote(300, level, 1)});
    return folder / name;
  }
  Path stereoInstrument() {
    Instrument instrument = twoKeysOfTwoLayers();
    for (Index i = 0; i < 4; ++i) {
      const Note note = withAllKindsOfPart(*instrument.notes[i].note);
      instrument = withNoteReplaced(instrument, i, stereoOf(note, withCyclesScaled(note, 0.5)));
    }
    instrument.style = {5, 0.1};
    saveInstrument(folder / "é set.wavematch-instrument", instrument);
    return folder / "é set.wavematch-instrument";
  }
  static void load(HostedPlugin& into, const Path& file, FileProperty property = FileProperty::First) {
    into.choose(file, property);
    into.hear(0.02);
  }
  /// It lets the key fade afterwards.
  static Sound tryKey(HostedPlugin& on, int key = 69) {
    on.send(MidiMessage::key(key, 127));
    Sound sound = on.hear(0.3);
    on.send(MidiMessage::key(key, 0));
    on.hear(0.3);
    return sound;
  }
  /// The peak of a key at each end of the morph.
  static void expectEnds(HostedPlugin& on, double first, double second) {
    for (const auto& [morph, level] : {std::pair(1.0F, second), std::pair(0.0F, first)}) {
      on.control("morph") = morph;
      EXPECT_NEAR(peakOfSound(tryKey(on)), level, 0.02 * level) << morph;
    }
  }
  /// A song with those keys and values, in Turtle.
  Path songWith(const std::string& state) {
    writeFiles({{folder / "written/state.ttl",
                 "@prefix w: <urn:wavematch:instrument#> .\n<> a <http://lv2plug.in/ns/ext/presets#Preset> ; "
                 "<http://lv2plug.in/ns/lv2core#appliesTo> <urn:wavematch:instrument> ; "
                 "<http://lv2plug.in/ns/ext/state#state> [ " +
                     state + " ] .\n",
                 true}},
               InputFiles({}));
    return folder / "written";
  }
  /// Sets a registered parameter.
  static void enter(HostedPlugin& on, int channel, int parameter, int value) {
    on.send(MidiMessage::control(channel, Controller::RegisteredHigh, 0));
    on.send(MidiMessage::control(channel, Controller::RegisteredLow, parameter));
    on.send(MidiMessage::control(channel, Controller::DataEntry, value));
  }
  /// Of a sine on the second channel, with that channel and the first bent down by a quarter of their ranges.
  static double semitonesOfBends(HostedPlugin& on) {
    on.send({0xE0, 0, 48});
    on.send({0xE1, 0, 48});
    on.send({0x91, 69, 127});
    const Signal sound = on.hear(0.2).on(Side::Left);
    on.send(MidiMessage::control(1, Controller::AllSoundOff));
    on.hear(0.05);
    return centsBetween(440, analyseRecording(sound).pitch) / 100;
  }
  void expectSoundOfPlay(const std::vector<std::pair<Frames, MidiMessage>>& events, const Path& file,
                         const Path& second = {});

  ScratchFolder folder;
  PluginWorld world;
  HostedPlugin plugin{world};
};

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

void Hosted::expectSoundOfPlay(const std::vector<std::pair<Frames, MidiMessage>>& events, const Path& file,
                               const Path& second) {
  constexpr Frames kLength = 24000;
  Song song{.duration = 1};
  for (const auto& [frame, message] : events) {
    song.events.push_back({frame / 48000.0, message});
  }
  const auto ready = [](const Path& path) {
    return path.empty() ? nullptr
                        : std::make_shared<PlayableInstrument>(readyToPlay(loadPlayable(path), 48000));
  };
  const Sound wanted = soundOfSong(ready(file)->toward(ready(second)), song);
  for (const Frames longest : {Frames{2}, Frames{300}, HostedPlugin::kLongestBlock}) {
    HostedPlugin fresh(world);
    fresh.worksAtOnce = true;
#ifdef WAVEMATCH_UNDER_TSAN
    // So slow a build is late in every block, and would leave partials out.
    fresh.control("freewheel") = 1;
#endif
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

TEST_F(Hosted, TheSecondSoundIsChosenShownReloadedAndCleared) {
  load(plugin, sineProject("b.wavematch", 0.4), FileProperty::Second);
  load(plugin, sineProject("a.wavematch", 0.1));
  expectEnds(plugin, 0.1, 0.4);
  plugin.shownSecondFile.reset();
  plugin.askForFile();
  sineProject("a.wavematch", 0.2);
  sineProject("b.wavematch", 0.3);
  expectEnds(plugin, 0.1, 0.4);
  EXPECT_EQ(plugin.shownSecondFile, folder / "b.wavematch");
  plugin.control("reload") = 1;
  plugin.hear(0.02);
  expectEnds(plugin, 0.2, 0.3);
  load(plugin, "", FileProperty::Second);
  expectEnds(plugin, 0.2, 0.2);
  EXPECT_EQ(plugin.shownFile, folder / "a.wavematch");
  EXPECT_EQ(plugin.shownSecondFile, Path());
  EXPECT_EQ(plugin.log, "");
}

TEST_F(Hosted, TheSongKeepsTheSecondSoundAndAWrongFileDoesNotReplaceIt) {
  load(plugin, sineProject("a.wavematch", 0.1));
  load(plugin, sineProject("b.wavematch", 0.4), FileProperty::Second);
  load(plugin, sourceFolder() / "examples/reed.wav", FileProperty::Second);
  EXPECT_NE(plugin.log.find("reed.wav"), std::string::npos);
  EXPECT_EQ(plugin.shownSecondFile, folder / "b.wavematch");
  plugin.save(folder / "song");
  remove(folder / "b.wavematch");
  HostedPlugin reopened(world);
  reopened.restore(folder / "song");
  expectEnds(reopened, 0.1, 0.4);
  EXPECT_EQ(reopened.shownSecondFile.value_or("").filename(), "b.wavematch");
  sineProject("a.wavematch", 0.2);
  reopened.control("reload") = 1;
  reopened.hear(0.02);
  EXPECT_NE(reopened.log.find("b.wavematch"), std::string::npos);
  expectEnds(reopened, 0.2, 0.4);
}

TEST_F(Hosted, TheFirstSoundPlaysBesideADamagedSecondOrSetup) {
  load(plugin, sineProject("b.wavematch", 0.4), FileProperty::Second);
  plugin.restore(songWith("w:file <" + sineProject("a.wavematch", 0.1).string() +
                          R"(> ; w:secondSound "a sound of the future" ; w:midiSetup "15 x")"));
  EXPECT_NE(plugin.log.find("the second sound in the song"), std::string::npos);
  EXPECT_NE(plugin.log.find("the MIDI setup in the song"), std::string::npos);
  expectEnds(plugin, 0.1, 0.1);
  load(plugin, sineProject("c.wavematch", 0.2));
  plugin.save(folder / "again");
  EXPECT_NE(readFile(folder / "again/state.ttl", 100000).find("a sound of the future"), std::string::npos);
}

TEST_F(Hosted, AnEarlierSongOpensWithNoSecondSoundAndNoSetup) {
  load(plugin, sineProject("b.wavematch", 0.4), FileProperty::Second);
  enter(plugin, 0, 0, 24);
  plugin.hear(0.01);
  HostedPlugin fresh(world);
  for (HostedPlugin* each : {&plugin, &fresh}) {
    each->restore(sourceFolder() / "tests/released/14b22ff/song");
    each->send({0xE0, 0, 0});
  }
  plugin.control("morph") = 1;
  EXPECT_EQ(tryKey(plugin).on(Side::Left).samples, tryKey(fresh).on(Side::Left).samples);
  EXPECT_EQ(plugin.shownSecondFile, Path());
}

TEST_F(Hosted, AStoredSongHoldsTwoSoundsAndItsSetup) {
  load(plugin, sourceFolder() / "tests/data/version-2.wavematch-instrument");
  load(plugin, sourceFolder() / "tests/data/version-2-stereo.wavematch", FileProperty::Second);
  enter(plugin, 0, 6, 7);
  enter(plugin, 1, 0, 24);
  plugin.hear(0.01);
  HostedPlugin restored(world);
  restored.restore(sourceFolder() / "tests/data/song-3");
  const auto play = [](HostedPlugin& on) {
    on.control("morph") = 0.5;
    on.send({0xE0, 0, 70});
    on.send({0xE1, 0, 48});
    on.send({0x91, 60, 100});
    return on.hear(0.1).on(Side::Right).samples;
  };
  const std::vector<float> heard = play(restored);
  EXPECT_GT(peakOf(heard), 0.01);
  EXPECT_EQ(heard, play(plugin));
  EXPECT_EQ(restored.log, "");
}

TEST_F(Hosted, TheMidiSetupOutlastsABypassAndIsInTheSongUntilAReset) {
  load(plugin, sineProject("a.wavematch", 0.1));
  enter(plugin, 0, 6, 15);
  enter(plugin, 1, 0, 24);
  plugin.send(MidiMessage::control(1, Controller::FineDataEntry, 40));
  const double both = -(24.4 + 2) / 4;
  EXPECT_NEAR(semitonesOfBends(plugin), both, 0.01);
  EXPECT_EQ(plugin.changesTold, 2);
  plugin.bypass();
  EXPECT_NEAR(semitonesOfBends(plugin), both, 0.01);
  plugin.save(folder / "song");
  HostedPlugin reopened(world);
  reopened.restore(folder / "song");
  reopened.bypass();
  EXPECT_NEAR(semitonesOfBends(reopened), both, 0.01);
  EXPECT_EQ(reopened.changesTold, 0);

  plugin.send(MidiMessage::systemReset());
  reopened.sendAtom(LV2_MIDI__MidiEvent, "\xF0\x7E\x7F\x09\x01\xF7");
  EXPECT_NEAR(semitonesOfBends(plugin), -0.5, 0.01);
  EXPECT_NEAR(semitonesOfBends(reopened), -0.5, 0.01);
}

TEST_F(Hosted, ASaveBesideTheAudioThreadGetsAWholeSetup) {
  enter(plugin, 0, 6, 15);
  enter(plugin, 1, 0, 10);
  plugin.runBlock(1);
  const std::jthread audio([this](const std::stop_token& stop) {
    for (int block = 0; !stop.stop_requested(); ++block) {
      plugin.send(MidiMessage::control(1, Controller::DataEntry, 10 + block % 80));
      plugin.runBlock(1);
    }
  });
  for (int save = 0; save < 20; ++save) {
    plugin.save(folder / "song");
    const std::string song = readFile(folder / "song/state.ttl", 1000000);
    const std::string setup = song.substr(song.find("\"15 0 - ") + 7, 45);
    // All fifteen members have one range.
    EXPECT_EQ(setup.substr(0, 42), setup.substr(3));
  }
}

TEST_F(Hosted, TheSongKeepsTheSoundAfterTheFileIsEditedOrLost) {
  const Path file = stereoInstrument();
  load(plugin, file);
  plugin.save(folder / "song");
  const Sound before = tryKey(plugin);
  for (const bool lost : {false, true}) {
    lost ? void(remove(file)) : saveInstrument(file, twoKeysOfTwoLayers());
    HostedPlugin reopened(world);
    reopened.control("reload") = 1;
    reopened.restore(folder / "song");
    EXPECT_EQ(tryKey(reopened).on(Side::Right).samples, before.on(Side::Right).samples);
    EXPECT_EQ(reopened.shownFile.value_or("").filename(), file.filename());
    reopened.save(folder / "again");
    HostedPlugin third(world);
    third.restore(folder / "again");
    EXPECT_EQ(tryKey(third).on(Side::Left).samples, before.on(Side::Left).samples);
    EXPECT_EQ(reopened.log + third.log, "");
  }
}

TEST_F(Hosted, ASoundThatCannotBeReadIsSavedBackUnchanged) {
  // The first is {"format":"wavematch","version":99}. The second is of a type that no release has used.
  for (const auto& [value, type] : {std::pair("eyJmb3JtYXQiOiJ3YXZlbWF0Y2giLCJ2ZXJzaW9uIjo5OX0=",
                                              "^^<http://www.w3.org/2001/XMLSchema#base64Binary>"),
                                    std::pair("a sound of the future", "")}) {
    HostedPlugin older(world);
    older.restore(songWith(std::string("w:sound \"") + value + '"' + type));
    EXPECT_NE(older.log.find("The song keeps it"), std::string::npos);
    older.hear(0.02);
    older.save(folder / "again");
    EXPECT_NE(readFile(folder / "again/state.ttl", 100000).find(value), std::string::npos);

    load(older, sineProject("a.wavematch", 0.1));
    older.save(folder / "again");
    EXPECT_EQ(readFile(folder / "again/state.ttl", 100000).find(value), std::string::npos);
  }
}

TEST_F(Hosted, ReloadTakesUpWhatWasSavedAlsoInAReopenedSong) {
  load(plugin, sineProject("a.wavematch", 0.1));
  plugin.save(folder / "song");
  HostedPlugin reopened(world);
  reopened.restore(folder / "song");
  sineProject("a.wavematch", 0.4);
  EXPECT_NEAR(peakOfSound(tryKey(reopened)), 0.1, 1e-3);
  reopened.control("reload") = 1;
  reopened.hear(0.02);
  EXPECT_NEAR(peakOfSound(tryKey(reopened)), 0.4, 1e-3);
  EXPECT_EQ(reopened.changesTold, 1);
}

TEST_F(Hosted, ALoadThatWasUnderWayDoesNotReplaceASongThatIsOpened) {
  load(plugin, sineProject("a.wavematch", 0.1));
  plugin.save(folder / "song");
  plugin.choose(sineProject("b.wavematch", 0.4));
  plugin.runBlock(1);
  plugin.restore(folder / "song");
  plugin.hear(0.02);
  EXPECT_NEAR(peakOfSound(tryKey(plugin)), 0.1, 1e-3);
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
  for (const Path& wrong :
       {folder / "cut.wavematch-instrument", folder / "empty.wavematch", folder / "lost %s%n", folder.path(),
        sourceFolder() / "examples/reed.wav", Path(std::string(5000, 'x'))}) {
    plugin.log.clear();
    plugin.shownFile.reset();
    load(plugin, wrong);
    EXPECT_NE(plugin.log.find(wrong.string().substr(0, 4000)), std::string::npos) << plugin.log;
    EXPECT_EQ(plugin.shownFile, good);
  }
  EXPECT_NEAR(peakOfSound(tryKey(plugin)), 0.2, 1e-3);
  plugin.shownFile.reset();
  plugin.askForFile();
  plugin.hear(0.01);
  EXPECT_EQ(plugin.shownFile, good);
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
