#include <clap/entry.h>
#include <clap/plugin-factory.h>
#include <clap/plugin-features.h>

#include "app/clap/clap_extensions.h"
#include "app/clap/clap_plugin.h"
#include "app/plugin/host_calls.h"

namespace wavematch::plugin::clap {
namespace {

/// Songs depend on it.
constexpr const char* kPluginId = "local.wavematch.instrument";

// Not const, for the older headers of CLAP.
std::array<const char*, 4> features{CLAP_PLUGIN_FEATURE_INSTRUMENT, CLAP_PLUGIN_FEATURE_SYNTHESIZER,
                                    CLAP_PLUGIN_FEATURE_STEREO, nullptr};

constexpr clap_plugin_descriptor kDescriptor{
    .clap_version = CLAP_VERSION_INIT,
    .id = kPluginId,
    .name = kPluginName,
    .vendor = kVendor,
    .url = "",
    .manual_url = "",
    .support_url = "",
    .version = WAVEMATCH_VERSION,
    .description = "Plays a recording, a matched note or an instrument",
    .features = features.data()};

constexpr clap_plugin kCalls{
    .desc = &kDescriptor,
    .plugin_data = nullptr,
    .init =
        [](const clap_plugin* plugin) {
          Plugin::of(plugin).init();
          return true;
        },
    .destroy = [](const clap_plugin* plugin) { delete &Plugin::of(plugin); },
    .activate =
        [](const clap_plugin* plugin, double rate, std::uint32_t /*fewestFrames*/,
           std::uint32_t /*mostFrames*/) {
          return orElse(false, [&] { return Plugin::of(plugin).instance().activate(rate); });
        },
    .deactivate = [](const clap_plugin* /*plugin*/) {},
    .start_processing = [](const clap_plugin* /*plugin*/) { return true; },
    .stop_processing = [](const clap_plugin* /*plugin*/) {},
    .reset = [](const clap_plugin* plugin) { Plugin::of(plugin).instance().reset(); },
    .process = [](const clap_plugin* plugin, const clap_process* block) -> clap_process_status {
      Plugin::of(plugin).process(*block);
      return CLAP_PROCESS_CONTINUE;
    },
    .get_extension = [](const clap_plugin* /*plugin*/, const char* name) { return extensionNamed(name); },
    .on_main_thread = [](const clap_plugin* plugin) { Plugin::of(plugin).onMainThread(); }};

const clap_plugin* createPlugin(const clap_plugin_factory* /*factory*/, const clap_host* host,
                                const char* id) {
  if (std::string_view(id) != kPluginId || !clap_version_is_compatible(host->clap_version)) {
    return nullptr;
  }
  return orElse<const clap_plugin*>(
      nullptr, [host] { return std::make_unique<Plugin>(*host, kCalls).release()->calls(); });
}

constexpr clap_plugin_factory kFactory{
    .get_plugin_count = [](const clap_plugin_factory* /*factory*/) { return 1U; },
    .get_plugin_descriptor = [](const clap_plugin_factory* /*factory*/,
                                std::uint32_t index) { return index == 0 ? &kDescriptor : nullptr; },
    .create_plugin = createPlugin};

const void* factoryNamed(const char* name) {
  return std::string_view(name) == CLAP_PLUGIN_FACTORY_ID ? &kFactory : nullptr;
}

}  // namespace
}  // namespace wavematch::plugin::clap

// NOLINTNEXTLINE(readability-identifier-naming): CLAP's name.
const clap_plugin_entry clap_entry{.clap_version = CLAP_VERSION_INIT,
                                   .init = [](const char* /*path*/) { return true; },
                                   .deinit = [] {},
                                   .get_factory = wavematch::plugin::clap::factoryNamed};
