#include "tests/host/clap_host.h"

#include <clap/entry.h>
#include <clap/ext/gui.h>
#include <clap/ext/state.h>
#include <clap/ext/timer-support.h>
#include <clap/plugin-factory.h>

#include "tests/host/modules.h"

namespace wavematch::test {
namespace {

const clap_plugin_factory& clapFactory() {
  static const auto* const factory = [] {
    const auto* entry =
        static_cast<const clap_plugin_entry*>(symbolOfModule("clap/Wavematch.clap", "clap_entry"));
    entry->init("");
    return static_cast<const clap_plugin_factory*>(entry->get_factory(CLAP_PLUGIN_FACTORY_ID));
  }();
  return *factory;
}

template <typename Event>
clap_event_header clapHeader(std::uint16_t type, Frames frame) {
  return {sizeof(Event), static_cast<std::uint32_t>(frame), CLAP_CORE_EVENT_SPACE_ID, type, 0};
}

clap_id clapIdOf(Control control) {
  return static_cast<clap_id>(control);
}

}  // namespace

ClapHost::ClapHost()
    : host_{CLAP_VERSION_INIT,
            this,
            "Test host",
            "",
            "",
            "1",
            ownExtension,
            [](const clap_host* /*host*/) {},
            [](const clap_host* /*host*/) {},
            [](const clap_host* host) { of(host).wantsCallback_ = true; }},
      in_{this,
          [](const clap_input_events* list) {
            return static_cast<std::uint32_t>(static_cast<ClapHost*>(list->ctx)->events_.size());
          },
          [](const clap_input_events* list, std::uint32_t index) -> const clap_event_header* {
            return &static_cast<ClapHost*>(list->ctx)->events_[index].header;
          }},
      out_{this, takeEvent} {
  plugin_ = clapFactory().create_plugin(&clapFactory(), &host_, "local.wavematch.instrument");
  if (plugin_ == nullptr || !plugin_->init(plugin_) || !ClapHost::activate(48000)) {
    throw std::runtime_error("the CLAP plug-in does not start");
  }
}

ClapHost::~ClapHost() {
  ClapHost::closeWindow();
  deactivate();
  plugin_->destroy(plugin_);
}

const void* ClapHost::ownExtension(const clap_host* /*host*/, const char* name) {
  static constexpr clap_host_state kState{[](const clap_host* host) { ++of(host).changesTold; }};
  static constexpr clap_host_params kParams{
      [](const clap_host* /*host*/, clap_param_rescan_flags /*flags*/) {}, nullptr,
      [](const clap_host* /*host*/) {}};
  static constexpr clap_host_timer_support kTimers{
      [](const clap_host* host, std::uint32_t /*milliseconds*/, clap_id* id) {
        return of(host).timers_.insert(*id = of(host).nextTimer_++).second;
      },
      [](const clap_host* host, clap_id id) { return of(host).timers_.erase(id) == 1; }};
  static constexpr clap_host_gui kGui{
      nullptr,
      [](const clap_host* /*host*/, std::uint32_t /*width*/, std::uint32_t /*height*/) { return true; },
      nullptr, nullptr, nullptr};
  const std::string_view asked = name;
  if (asked == CLAP_EXT_STATE) {
    return &kState;
  }
  if (asked == CLAP_EXT_PARAMS) {
    return &kParams;
  }
  if (asked == CLAP_EXT_GUI) {
    return &kGui;
  }
  return asked == CLAP_EXT_TIMER_SUPPORT ? &kTimers : nullptr;
}

bool ClapHost::takeEvent(const clap_output_events* list, const clap_event_header* event) {
  auto& host = *static_cast<ClapHost*>(list->ctx);
  if (event->type == CLAP_EVENT_PARAM_VALUE) {
    const auto* change = reinterpret_cast<const clap_event_param_value*>(event);
    host.noteEdit({ToldEdit::Kind::Value, static_cast<Control>(change->param_id), change->value});
  } else {
    host.noteEdit(
        {event->type == CLAP_EVENT_PARAM_GESTURE_BEGIN ? ToldEdit::Kind::Begin : ToldEdit::Kind::End,
         static_cast<Control>(reinterpret_cast<const clap_event_param_gesture*>(event)->param_id)});
  }
  return true;
}

void ClapHost::deactivate() {
  if (std::exchange(sampleRate, 0) != 0) {
    plugin_->stop_processing(plugin_);
    plugin_->deactivate(plugin_);
  }
}

bool ClapHost::activate(double rate) {
  deactivate();
  if (!plugin_->activate(plugin_, rate, 1, kLongestBlock)) {
    return false;
  }
  sampleRate = static_cast<int>(rate);
  return plugin_->start_processing(plugin_);
}

void ClapHost::setOffline(bool offline) {
  struct RenderCalls {
    bool (*needsRealTime)(const clap_plugin* plugin);
    bool (*setMode)(const clap_plugin* plugin, std::int32_t mode);
  };
  extension<RenderCalls>("clap.render").setMode(plugin_, offline ? 1 : 0);
}

void ClapHost::send(MidiMessage message, Frames frame) {
  sendEvent({.midi = {clapHeader<clap_event_midi>(CLAP_EVENT_MIDI, frame),
                      0,
                      {message.status, message.first, message.second}}});
}

void ClapHost::sendExclusive(std::string_view bytes) {
  exclusive_ = bytes;
  sendEvent({.exclusive = {clapHeader<clap_event_midi_sysex>(CLAP_EVENT_MIDI_SYSEX, 0), 0,
                           reinterpret_cast<const std::uint8_t*>(exclusive_.data()),
                           static_cast<std::uint32_t>(bytes.size())}});
}

void ClapHost::automate(Control control, double value, Frames frame) {
  sendEvent({.value = {clapHeader<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE, frame), clapIdOf(control),
                       nullptr, -1, -1, -1, -1, value}});
}

void ClapHost::process(std::span<float*, 2> outputs, Frames frames) {
  clap_audio_buffer output{outputs.data(), nullptr, 2, 0, 0};
  const clap_process block{-1,   static_cast<std::uint32_t>(frames), nullptr, nullptr, &output, 0, 1, &in_,
                           &out_};
  plugin_->process(plugin_, &block);
  events_.clear();
}

void ClapHost::flush() {
  params().flush(plugin_, &in_, &out_);
  events_.clear();
}

double ClapHost::value(Control control) {
  double value = std::nan("");
  params().get_value(plugin_, clapIdOf(control), &value);
  return value;
}

std::string ClapHost::textOf(Control control, double value) {
  std::array<char, 64> text{};
  params().value_to_text(plugin_, clapIdOf(control), value, text.data(), text.size());
  return text.data();
}

std::optional<double> ClapHost::valueOfText(Control control, const std::string& text) {
  double value = 0;
  return params().text_to_value(plugin_, clapIdOf(control), text.c_str(), &value) ? std::optional(value)
                                                                                  : std::nullopt;
}

std::string ClapHost::save() {
  std::pair<std::string, std::size_t> sink{"", streamPiece};
  const clap_ostream stream{&sink, [](const clap_ostream* self, const void* bytes, std::uint64_t size) {
                              auto& [all, piece] = *static_cast<decltype(sink)*>(self->ctx);
                              all.append(static_cast<const char*>(bytes), size = std::min(size, piece));
                              return static_cast<std::int64_t>(size);
                            }};
  return extension<clap_plugin_state>(CLAP_EXT_STATE).save(plugin_, &stream) ? sink.first : "";
}

bool ClapHost::restore(std::string_view bytes) {
  std::pair source(bytes, streamPiece);
  const clap_istream stream{&source, [](const clap_istream* self, void* room, std::uint64_t size) {
                              auto& [rest, piece] = *static_cast<decltype(source)*>(self->ctx);
                              size = rest.copy(static_cast<char*>(room), std::min(size, piece));
                              rest.remove_prefix(size);
                              return static_cast<std::int64_t>(size);
                            }};
  return extension<clap_plugin_state>(CLAP_EXT_STATE).load(plugin_, &stream);
}

std::optional<std::pair<int, int>> ClapHost::openWindow(std::uintptr_t parent, std::optional<double> scale) {
  const auto& gui = extension<clap_plugin_gui>(CLAP_EXT_GUI);
  hasWindow_ =
      gui.is_api_supported(plugin_, clapWindowApi(), false) && gui.create(plugin_, clapWindowApi(), false);
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  clap_window window{};
  window.api = clapWindowApi();
  window.ptr = std::bit_cast<void*>(parent);
  if (hasWindow_ && (!scale || gui.set_scale(plugin_, *scale)) && gui.get_size(plugin_, &width, &height) &&
      gui.set_parent(plugin_, &window) && gui.show(plugin_)) {
    return std::pair<int, int>(width, height);
  }
  closeWindow();
  return std::nullopt;
}

void ClapHost::closeWindow() {
  if (std::exchange(hasWindow_, false)) {
    extension<clap_plugin_gui>(CLAP_EXT_GUI).hide(plugin_);
    extension<clap_plugin_gui>(CLAP_EXT_GUI).destroy(plugin_);
  }
}

void ClapHost::idle() {
  if (wantsCallback_.exchange(false)) {
    plugin_->on_main_thread(plugin_);
  }
  for (const clap_id timer : std::set(timers_)) {
    extension<clap_plugin_timer_support>(CLAP_EXT_TIMER_SUPPORT).on_timer(plugin_, timer);
  }
}

}  // namespace wavematch::test
