#include <gtest/gtest.h>

#include "core/io/project/instrument_file.h"
#include "tests/host/linux/plugin_host.h"
#include "tests/support/placed_notes.h"
#include "tests/support/places.h"

namespace wavematch::test {
namespace {

std::vector<float> chordOfSong(HostedPlugin& plugin) {
  plugin.hear(0.02);
  plugin.send(MidiMessage::key(57, 40));
  plugin.send(MidiMessage::key(80, 120));
  return plugin.hear(0.1).on(Side::Right).samples;
}

TEST(SongSize, ASongHoldsItsInstrumentCompressedAndSoundsExactlyAsBefore) {
  const ScratchFolder folder;
  const Instrument instrument = twoKeysOfTwoLayers();
  const std::string text = formatInstrument(instrument, folder.path());
  writeFileAtomically(folder / "plain", text);
  saveInstrument(folder / "packed", instrument);
  PluginWorld world;
  for (const auto& [name, mostShare] : {std::pair("plain", 0.7), std::pair("packed", 0.35)}) {
    HostedPlugin plugin(world);
    plugin.choose(folder / name);
    const std::vector<float> heard = chordOfSong(plugin);
    plugin.save(folder / "song");
    EXPECT_LT(file_size(folder / "song/state.ttl"), mostShare * text.size()) << name;
    remove(folder / name);
    HostedPlugin reopened(world);
    reopened.restore(folder / "song");
    EXPECT_GT(peakOf(heard), 0.01);
    EXPECT_EQ(chordOfSong(reopened), heard) << name;
    EXPECT_EQ(plugin.log + reopened.log, "");
  }
}

TEST(SongSize, ASongOfEachVersionOpensAndSurvivesAnotherSave) {
  const ScratchFolder folder;
  PluginWorld world;
  for (const auto& [song, file] : {std::pair("released/14b22ff/song", "data/version-1.wavematch-instrument"),
                                   std::pair("data/song-2", "data/version-2.wavematch-instrument")}) {
    HostedPlugin chosen(world);
    chosen.choose(sourceFolder() / "tests" / file);
    const std::vector<float> heard = chordOfSong(chosen);
    HostedPlugin restored(world);
    restored.restore(sourceFolder() / "tests" / song);
    EXPECT_EQ(chordOfSong(restored), heard) << song;
    restored.save(folder / "again");
    HostedPlugin again(world);
    again.restore(folder / "again");
    EXPECT_EQ(chordOfSong(again), heard) << song;
    EXPECT_EQ(chosen.log + restored.log + again.log, "");
  }
}

}  // namespace
}  // namespace wavematch::test
