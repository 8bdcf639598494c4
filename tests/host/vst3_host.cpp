#include "tests/host/vst3_host.h"

#include <travesty/factory.h>

#include "tests/host/modules.h"

namespace wavematch::test {
namespace {

constexpr int kVst3Pressure = 128;
constexpr int kVst3Bend = 129;

v3_plugin_factory** newVst3Factory() {
  const Path module = "vst3/Wavematch.vst3" / vst3ModuleInBundle();
  return reinterpret_cast<v3_plugin_factory** (*)()>(symbolOfModule(module, "GetPluginFactory"))();
}

v3_param_id vst3IdOf(Control control) {
  return static_cast<v3_param_id>(control);
}

template <typename Table>
struct WithUnknown {
  v3_funknown unknown;
  Table table;
};

}  // namespace

struct Vst3Host::Tables {
  static v3_result query(void* self, const std::uint8_t* id, void** found) {
    Vst3Host& host = of(self);
    *found = nullptr;
    if (self == &host.handler_ && v3_tuid_match(id, v3_component_handler2_iid)) {
      *found = &host.songHandler_;
    } else if (self == &host.frame_ && v3_tuid_match(id, v3_run_loop_iid)) {
      *found = &host.runLoop_;
    }
    return *found != nullptr ? v3_result{V3_OK} : static_cast<v3_result>(V3_NO_INTERFACE);
  }
  static v3_result told(void* self, ToldEdit::Kind kind, v3_param_id id, double share) {
    Vst3Host& host = of(self);
    host.noteEdit({kind, static_cast<Control>(id),
                   callOn(host.controller_, &v3_edit_controller::normalised_parameter_to_plain, id, share)});
    return V3_OK;
  }

  static constexpr v3_funknown kUnknown{query, [](void* /*self*/) { return 1U; },
                                        [](void* /*self*/) { return 1U; }};
  static constexpr auto kAccept = [](void* /*self*/, auto... /*arguments*/) -> v3_result { return V3_OK; };

  static constexpr WithUnknown<v3_component_handler> kHandler{
      kUnknown,
      {[](void* self, v3_param_id id) { return told(self, ToldEdit::Kind::Begin, id, 0); },
       [](void* self, v3_param_id id, double share) { return told(self, ToldEdit::Kind::Value, id, share); },
       [](void* self, v3_param_id id) { return told(self, ToldEdit::Kind::End, id, 0); },
       [](void* self, std::int32_t /*flags*/) -> v3_result {
         ++of(self).restartsAsked;
         return V3_OK;
       }}};
  static constexpr WithUnknown<v3_component_handler2> kSongHandler{
      kUnknown,
      {[](void* self, v3_bool /*dirty*/) -> v3_result {
         ++of(self).changesTold;
         return V3_OK;
       },
       kAccept, kAccept, kAccept}};
  static constexpr WithUnknown<v3_event_list> kEvents{
      kUnknown,
      {[](void* self) { return static_cast<std::uint32_t>(of(self).events_.size()); },
       [](void* self, std::int32_t index, v3_event* event) -> v3_result {
         *event = of(self).events_.at(index);
         return V3_OK;
       },
       nullptr}};
  static constexpr WithUnknown<v3_param_value_queue> kQueue{
      kUnknown,
      {[](void* self) { return static_cast<Queue*>(self)->id; },
       [](void* self) { return static_cast<std::int32_t>(static_cast<Queue*>(self)->points.size()); },
       [](void* self, std::int32_t index, std::int32_t* frame, double* share) -> v3_result {
         std::tie(*frame, *share) = static_cast<Queue*>(self)->points.at(index);
         return V3_OK;
       },
       nullptr}};
  static constexpr WithUnknown<v3_param_changes> kChanges{
      kUnknown,
      {[](void* self) { return of(self).usedQueues_; },
       // Backwards, since a host may list them in any order.
       [](void* self, std::int32_t index) {
         return of(self).queues_.at(of(self).usedQueues_ - 1 - index).offered.as<v3_param_value_queue>();
       },
       nullptr}};
  static constexpr WithUnknown<v3_bstream> kStream{
      kUnknown,
      {[](void* self, void* room, std::int32_t size, std::int32_t* read) -> v3_result {
         Vst3Host& host = of(self);
         *read = static_cast<std::int32_t>(host.streamed_.copy(
             static_cast<char*>(room), std::min<std::size_t>(size, host.streamPiece), host.streamPlace_));
         host.streamPlace_ += *read;
         return *read == size ? V3_OK : V3_FALSE;
       },
       [](void* self, void* bytes, std::int32_t size, std::int32_t* written) -> v3_result {
         *written = static_cast<std::int32_t>(std::min<std::size_t>(size, of(self).streamPiece));
         of(self).streamed_.append(static_cast<char*>(bytes), *written);
         return V3_OK;
       },
       nullptr, nullptr}};
  static constexpr WithUnknown<v3_plugin_frame> kFrame{kUnknown, {kAccept}};
  static constexpr WithUnknown<v3_run_loop> kRunLoop{
      kUnknown,
      {kAccept, kAccept,
       [](void* self, v3_timer_handler** timer, std::uint64_t /*milliseconds*/) -> v3_result {
         v3_cpp_obj_ref(timer);
         of(self).timers_.push_back(timer);
         return V3_OK;
       },
       [](void* self, v3_timer_handler** timer) -> v3_result {
         std::erase(of(self).timers_, timer);
         v3_cpp_obj_unref(timer);
         return V3_OK;
       }}};
};

Vst3Host::Vst3Host()
    : handler_{&Tables::kHandler, this},
      songHandler_{&Tables::kSongHandler, this},
      eventList_{&Tables::kEvents, this},
      changes_{&Tables::kChanges, this},
      stream_{&Tables::kStream, this},
      frame_{&Tables::kFrame, this},
      runLoop_{&Tables::kRunLoop, this} {
  v3_plugin_factory** factory = newVst3Factory();
  v3_class_info info{};
  callOn(factory, &v3_plugin_factory::get_class_info, 0, &info);
  callOn(factory, &v3_plugin_factory::create_instance, info.class_id, v3_component_iid,
         reinterpret_cast<void**>(&component_));
  v3_cpp_obj_unref(factory);
  if (component_ == nullptr || v3_cpp_obj_initialize(component_, frame_.as<v3_funknown>()) != V3_OK ||
      v3_cpp_obj_query_interface(component_, v3_audio_processor_iid, &processor_) != V3_OK ||
      v3_cpp_obj_query_interface(component_, v3_edit_controller_iid, &controller_) != V3_OK ||
      v3_cpp_obj_query_interface(controller_, v3_midi_mapping_iid, &mapping_) != V3_OK ||
      callOn(controller_, &v3_edit_controller::set_component_handler, handler_.as<v3_component_handler>()) !=
          V3_OK ||
      !Vst3Host::activate(48000)) {
    throw std::runtime_error("the VST3 plug-in does not start");
  }
}

Vst3Host::~Vst3Host() {
  Vst3Host::closeWindow();
  deactivate();
  v3_cpp_obj_terminate(component_);
  v3_cpp_obj_unref(component_);
  v3_cpp_obj_unref(processor_);
  v3_cpp_obj_unref(controller_);
  v3_cpp_obj_unref(mapping_);
}

void Vst3Host::deactivate() {
  if (std::exchange(sampleRate, 0) != 0) {
    callOn(processor_, &v3_audio_processor::set_processing, 0);
    callOn(component_, &v3_component::set_active, 0);
  }
}

bool Vst3Host::activate(double rate) {
  deactivate();
  v3_process_setup setup{V3_REALTIME, V3_SAMPLE_32, kLongestBlock, rate};
  if (callOn(processor_, &v3_audio_processor::setup_processing, &setup) != V3_OK ||
      callOn(component_, &v3_component::set_active, 1) != V3_OK) {
    return false;
  }
  sampleRate = static_cast<int>(rate);
  return callOn(processor_, &v3_audio_processor::set_processing, 1) == V3_OK;
}

void Vst3Host::sendPoint(v3_param_id id, double share, Frames frame) {
  const auto used = std::span(queues_).first(usedQueues_);
  const auto index = std::ranges::find(used, id, &Queue::id) - used.begin();
  if (index == std::ssize(queues_)) {
    queues_.push_back({{&Tables::kQueue, this}});
  }
  if (index == usedQueues_) {
    ++usedQueues_;
    queues_[index].id = id;
    queues_[index].points.clear();
  }
  queues_[index].points.emplace_back(frame, share);
}

void Vst3Host::send(MidiMessage message, Frames frame) {
  const auto channel = static_cast<std::int16_t>(message.channel());
  const auto move = [&](int number, double share) {
    if (v3_param_id id = 0; callOn(mapping_, &v3_midi_mapping::get_midi_controller_assignment, 0, channel,
                                   static_cast<std::int16_t>(number), &id) == V3_OK) {
      sendPoint(id, share, frame);
    }
  };
  v3_event event{};
  event.sample_offset = static_cast<std::int32_t>(frame);
  const float share = message.second / 127.0F;
  switch (message.status & 0xF0) {
    case 0x80:
      event.type = V3_EVENT_NOTE_OFF;
      event.note_off = {channel, message.first, share, -1, 0};
      break;
    case 0x90:
      event.note_on = {channel, message.first, 0, share, 0, -1};
      break;
    case 0xA0:
      event.type = V3_EVENT_POLY_PRESSURE;
      event.poly_pressure = {channel, message.first, share, -1};
      break;
    case 0xB0:
      move(message.first, share);
      return;
    case 0xD0:
      move(kVst3Pressure, message.first / 127.0F);
      return;
    case 0xE0:
      move(kVst3Bend, (message.second * 128 + message.first) / 16383.0F);
      return;
    default:
      // VST3 has no system reset, so it goes as General MIDI's.
      static constexpr std::array<std::uint8_t, 6> kReset{0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7};
      event.type = V3_EVENT_DATA;
      event.data = {message == MidiMessage::systemReset() ? 6U : 0U, 0, kReset.data()};
  }
  sendEvent(event);
}

void Vst3Host::sendExclusive(std::string_view bytes) {
  exclusive_ = bytes;
  v3_event event{};
  event.type = V3_EVENT_DATA;
  event.data = {static_cast<std::uint32_t>(bytes.size()), 0,
                reinterpret_cast<const std::uint8_t*>(exclusive_.data())};
  sendEvent(event);
}

void Vst3Host::automate(Control control, double value, Frames frame) {
  sendPoint(vst3IdOf(control),
            callOn(controller_, &v3_edit_controller::plain_parameter_to_normalised, vst3IdOf(control), value),
            frame);
}

void Vst3Host::process(std::span<float*, 2> outputs, Frames frames) {
  v3_audio_bus_buffers bus{2, 0, {outputs.data()}};
  v3_process_data block{offline_ ? V3_OFFLINE : V3_REALTIME,
                        V3_SAMPLE_32,
                        static_cast<std::int32_t>(frames),
                        0,
                        1,
                        nullptr,
                        &bus,
                        changes_.as<v3_param_changes>(),
                        nullptr,
                        eventList_.as<v3_event_list>(),
                        nullptr,
                        nullptr};
  callOn(processor_, &v3_audio_processor::process, &block);
  events_.clear();
  usedQueues_ = 0;
}

std::vector<v3_param_info> Vst3Host::parameters() const {
  std::vector<v3_param_info> all(callOn(controller_, &v3_edit_controller::get_parameter_count));
  for (std::size_t i = 0; i < all.size(); ++i) {
    callOn(controller_, &v3_edit_controller::get_parameter_info, static_cast<std::int32_t>(i), &all[i]);
  }
  return all;
}

double Vst3Host::value(Control control) {
  const v3_param_id id = vst3IdOf(control);
  return callOn(controller_, &v3_edit_controller::normalised_parameter_to_plain, id,
                callOn(controller_, &v3_edit_controller::get_parameter_normalised, id));
}

std::string Vst3Host::textOf(Control control, double value) {
  const v3_param_id id = vst3IdOf(control);
  std::array<std::int16_t, 128> text{};
  callOn(controller_, &v3_edit_controller::get_parameter_string_for_value, id,
         callOn(controller_, &v3_edit_controller::plain_parameter_to_normalised, id, value), text.data());
  return {text.begin(), std::ranges::find(text, 0)};
}

std::optional<double> Vst3Host::valueOfText(Control control, const std::string& text) {
  std::vector<std::int16_t> wide(text.begin(), text.end());
  wide.push_back(0);
  double share = 0;
  if (callOn(controller_, &v3_edit_controller::get_parameter_value_for_string, vst3IdOf(control), wide.data(),
             &share) != V3_OK) {
    return std::nullopt;
  }
  return callOn(controller_, &v3_edit_controller::normalised_parameter_to_plain, vst3IdOf(control), share);
}

std::string Vst3Host::save() {
  streamed_.clear();
  return callOn(component_, &v3_component::get_state, stream_.as<v3_bstream>()) == V3_OK ? streamed_ : "";
}

bool Vst3Host::restore(std::string_view bytes) {
  streamed_ = bytes;
  streamPlace_ = 0;
  const v3_result result = callOn(component_, &v3_component::set_state, stream_.as<v3_bstream>());
  streamPlace_ = 0;
  callOn(controller_, &v3_edit_controller::set_component_state, stream_.as<v3_bstream>());
  return result == V3_OK;
}

std::optional<std::pair<int, int>> Vst3Host::openWindow(std::uintptr_t parent, std::optional<double> scale) {
  view_ = callOn(controller_, &v3_edit_controller::create_view, "editor");
  if (view_ == nullptr) {
    return std::nullopt;
  }
  if (v3_plugin_view_content_scale** scaling = nullptr;
      scale && v3_cpp_obj_query_interface(view_, v3_plugin_view_content_scale_iid, &scaling) == V3_OK) {
    callOn(scaling, &v3_plugin_view_content_scale::set_content_scale_factor, static_cast<float>(*scale));
    v3_cpp_obj_unref(scaling);
  }

  v3_view_rect size{};
  if (callOn(view_, &v3_plugin_view::is_platform_type_supported, V3_VIEW_PLATFORM_TYPE_NATIVE) == V3_OK &&
      callOn(view_, &v3_plugin_view::set_frame, frame_.as<v3_plugin_frame>()) == V3_OK &&
      callOn(view_, &v3_plugin_view::get_size, &size) == V3_OK &&
      callOn(view_, &v3_plugin_view::attached, std::bit_cast<void*>(parent), V3_VIEW_PLATFORM_TYPE_NATIVE) ==
          V3_OK) {
    return std::pair(size.right - size.left, size.bottom - size.top);
  }
  closeWindow();
  return std::nullopt;
}

void Vst3Host::closeWindow() {
  if (v3_plugin_view** view = std::exchange(view_, nullptr)) {
    callOn(view, &v3_plugin_view::removed);
    callOn(view, &v3_plugin_view::set_frame, nullptr);
    v3_cpp_obj_unref(view);
  }
}

void Vst3Host::idle() {
  for (v3_timer_handler** timer : std::vector(timers_)) {
    callOn(timer, &v3_timer_handler::on_timer);
  }
}

}  // namespace wavematch::test
