#include <lv2/midi/midi.h>

#include <thread>

#include "tests/plugin/linux/hosted.h"

namespace wavematch::test {
namespace {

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
  match(plugin, sourceFolder() / "LICENSE", FileProperty::Second);
  EXPECT_NE(plugin.log.find("LICENSE"), std::string::npos);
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

}  // namespace
}  // namespace wavematch::test
