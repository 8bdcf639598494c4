
#include <gtest/gtest.h>

#include "core/io/project/instrument_file.h"
#include "core/io/project/project.h"
#include "tests/allocation/counts.h"
#include "tests/host/plugin_host.h"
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

}  // namespace

}  // namespace wavematch::test
