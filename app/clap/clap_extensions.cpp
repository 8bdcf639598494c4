#include "app/clap/clap_extensions.h"

#include <clap/ext/audio-ports.h>
#include <clap/ext/note-ports.h>

#include "app/clap/clap_plugin.h"
#include "app/plugin/host_calls.h"

namespace wavematch::plugin::clap {
namespace {

constexpr clap_plugin_audio_ports kAudioPorts{
    .count = [](const clap_plugin* /*plugin*/, bool input) { return input ? 0U : 1U; },
    .get =
        [](const clap_plugin* /*plugin*/, std::uint32_t index, bool input, clap_audio_port_info* info) {
          *info = {0, "Output", CLAP_AUDIO_PORT_IS_MAIN, 2, CLAP_PORT_STEREO, CLAP_INVALID_ID};
          return index == 0 && !input;
        }};

constexpr clap_plugin_note_ports kNotePorts{
    .count = [](const clap_plugin* /*plugin*/, bool input) { return input ? 1U : 0U; },
    .get =
        [](const clap_plugin* /*plugin*/, std::uint32_t index, bool input, clap_note_port_info* info) {
          *info = {0, CLAP_NOTE_DIALECT_MIDI | CLAP_NOTE_DIALECT_MIDI_MPE, CLAP_NOTE_DIALECT_MIDI, "MIDI"};
          return index == 0 && input;
        }};

bool describeParameter(const clap_plugin* /*plugin*/, std::uint32_t index, clap_param_info* info) {
  if (index >= allParameters().size()) {
    return false;
  }
  const Parameter& parameter = allParameters()[index];
  *info = {};
  info->id = parameter.number();
  info->flags = CLAP_PARAM_IS_AUTOMATABLE | (parameter.scale == Scale::Steps ? CLAP_PARAM_IS_STEPPED : 0);
  info->min_value = parameter.low;
  info->max_value = parameter.high;
  copyText(parameter.name, std::span(info->name));
  return true;
}

/// Returns false if there is no such parameter, or `work` fails.
template <typename Work>
bool withParameter(clap_id id, Work work) {
  const Parameter* parameter = findParameter(id);
  return parameter != nullptr && orElse(false, [&] { return work(*parameter); });
}

constexpr clap_plugin_params kParams{
    .count = [](const clap_plugin* /*plugin*/) { return static_cast<std::uint32_t>(allParameters().size()); },
    .get_info = describeParameter,
    .get_value =
        [](const clap_plugin* plugin, clap_id id, double* value) {
          return withParameter(id, [&](const Parameter& parameter) {
            *value = Plugin::of(plugin).instance().value(parameter.control);
            return true;
          });
        },
    .value_to_text =
        [](const clap_plugin* /*plugin*/, clap_id id, double value, char* text, std::uint32_t room) {
          return withParameter(id, [&](const Parameter& parameter) {
            copyText(parameter.textOf(value), std::span(text, room));
            return room > 0;
          });
        },
    .text_to_value =
        [](const clap_plugin* /*plugin*/, clap_id id, const char* text, double* value) {
          return withParameter(id, [&](const Parameter& parameter) {
            const std::optional<double> read = parameter.valueOfText(text);
            *value = read.value_or(0);
            return read.has_value();
          });
        },
    .flush = [](const clap_plugin* plugin, const clap_input_events* in,
                const clap_output_events* out) { Plugin::of(plugin).flush(in, out); }};

constexpr clap_plugin_state kState{
    .save =
        [](const clap_plugin* plugin, const clap_ostream* stream) {
          return orElse(false, [&] { return Plugin::of(plugin).save(*stream); });
        },
    .load =
        [](const clap_plugin* plugin, const clap_istream* stream) {
          return orElse(false, [&] { return Plugin::of(plugin).load(*stream); });
        }};

/// The extension by which a host says that it exports. DPF's copy of the headers lacks it.
struct RenderCalls {
  bool (*needsRealTime)(const clap_plugin* plugin);
  bool (*setMode)(const clap_plugin* plugin, std::int32_t mode);
};
constexpr std::string_view kRenderName = "clap.render";
constexpr std::int32_t kOfflineMode = 1;

constexpr RenderCalls kRender{.needsRealTime = [](const clap_plugin* /*plugin*/) { return false; },
                              .setMode =
                                  [](const clap_plugin* plugin, std::int32_t mode) {
                                    Plugin::of(plugin).setOffline(mode == kOfflineMode);
                                    return true;
                                  }};

}  // namespace

const void* extensionNamed(std::string_view name) {
  const std::initializer_list<std::pair<std::string_view, const void*>> extensions{
      {CLAP_EXT_AUDIO_PORTS, &kAudioPorts},
      {CLAP_EXT_NOTE_PORTS, &kNotePorts},
      {CLAP_EXT_PARAMS, &kParams},
      {CLAP_EXT_STATE, &kState},
      {CLAP_EXT_GUI, &Gui::kGuiCalls},
      {CLAP_EXT_TIMER_SUPPORT, &Gui::kTimerCalls},
      {kRenderName, &kRender}};
  const auto* found =
      std::ranges::find(extensions, name, [](const auto& extension) { return extension.first; });
  return found != extensions.end() ? found->second : nullptr;
}

}  // namespace wavematch::plugin::clap
