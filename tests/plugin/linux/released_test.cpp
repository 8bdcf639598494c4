#include <gtest/gtest.h>

#include "tests/host/linux/plugin_host.h"
#include "tests/support/places.h"

// What the plug-in of commit 14b22ff promised to songs. Nothing here is ever changed.
namespace wavematch::test {
namespace {

struct ReleasedPort {
  const char* symbol;
  const char* kind;
  const char* direction;
  float lowest = 0;  ///< Of a control. Each rests at 0.
  float highest = 0;
};

constexpr std::array<ReleasedPort, 14> kReleasedPorts{{
    {"events", LV2_ATOM__AtomPort, LV2_CORE__InputPort},
    {"replies", LV2_ATOM__AtomPort, LV2_CORE__OutputPort},
    {"left", LV2_CORE__AudioPort, LV2_CORE__OutputPort},
    {"right", LV2_CORE__AudioPort, LV2_CORE__OutputPort},
    {"gain", LV2_CORE__ControlPort, LV2_CORE__InputPort, -60, 24},
    {"attack", LV2_CORE__ControlPort, LV2_CORE__InputPort, 0, 5},
    {"release", LV2_CORE__ControlPort, LV2_CORE__InputPort, 0, 20},
    {"brightness", LV2_CORE__ControlPort, LV2_CORE__InputPort, -18, 18},
    {"vibrato", LV2_CORE__ControlPort, LV2_CORE__InputPort, 0, 100},
    {"noise", LV2_CORE__ControlPort, LV2_CORE__InputPort, -60, 24},
    {"tuning", LV2_CORE__ControlPort, LV2_CORE__InputPort, -200, 200},
    {"bend_range", LV2_CORE__ControlPort, LV2_CORE__InputPort, 0, 96},
    {"reload", LV2_CORE__ControlPort, LV2_CORE__InputPort, 0, 1},
    {"freewheel", LV2_CORE__ControlPort, LV2_CORE__InputPort, 0, 1},
}};

TEST(ReleasedPlugin, EachPortKeepsItsIndexSymbolKindAndRange) {
  const PluginWorld world;
  const LilvPlugin* plugin = world.plugin();
  const std::size_t count = lilv_plugin_get_num_ports(plugin);
  ASSERT_GE(count, kReleasedPorts.size());
  std::vector<float> lowest(count);
  std::vector<float> highest(count);
  std::vector<float> defaults(count);
  lilv_plugin_get_port_ranges_float(plugin, lowest.data(), highest.data(), defaults.data());
  for (std::uint32_t index = 0; index < kReleasedPorts.size(); ++index) {
    const ReleasedPort& released = kReleasedPorts.at(index);
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin, index);
    EXPECT_STREQ(lilv_node_as_string(lilv_port_get_symbol(plugin, port)), released.symbol);
    for (const char* uri : {released.kind, released.direction}) {
      const std::unique_ptr<LilvNode, void (*)(LilvNode*)> type(lilv_new_uri(world.world(), uri),
                                                                lilv_node_free);
      EXPECT_TRUE(lilv_port_is_a(plugin, port, type.get())) << released.symbol << ' ' << uri;
    }
    if (released.lowest < released.highest) {
      EXPECT_LE(lowest[index], released.lowest) << released.symbol;
      EXPECT_GE(highest[index], released.highest) << released.symbol;
      EXPECT_EQ(defaults[index], 0) << released.symbol;
    }
  }
}

TEST(ReleasedPlugin, ItsSongStillHoldsItsInstrument) {
  PluginWorld world;
  HostedPlugin restored(world);
  restored.restore(sourceFolder() / "tests/released/14b22ff/song");
  HostedPlugin chosen(world);
  chosen.choose(sourceFolder() / "tests/data/version-1.wavematch-instrument");
  const auto playChord = [](HostedPlugin& plugin) {
    plugin.hear(0.02);
    plugin.send(MidiMessage::key(57, 40));
    plugin.send(MidiMessage::key(70, 120));
    return plugin.hear(0.2).on(Side::Left).samples;
  };
  const std::vector<float> heard = playChord(restored);
  EXPECT_GT(peakOf(heard), 0.1);
  EXPECT_EQ(heard, playChord(chosen));
  EXPECT_EQ(restored.shownFile.value_or("").filename(), "set.wavematch-instrument");
  EXPECT_EQ(restored.log, "");
}

}  // namespace
}  // namespace wavematch::test
