#include "app/vst3/component.h"

#include <limits>

#include "app/plugin/song_bytes.h"

namespace wavematch::plugin::vst3 {
namespace {

constexpr std::uint32_t kMillisecondsBetweenFlushes = 250;

std::int32_t countBuses(std::int32_t media, std::int32_t direction) {
  return (media == V3_AUDIO && direction == V3_OUTPUT) || (media == V3_EVENT && direction == V3_INPUT) ? 1
                                                                                                       : 0;
}

v3_result requireBus(std::int32_t media, std::int32_t direction, std::int32_t index, v3_bool /*active*/) {
  return index >= 0 && index < countBuses(media, direction) ? v3_result{V3_OK} : kInvalidArgument;
}

v3_result describeBus(std::int32_t media, std::int32_t direction, std::int32_t index, v3_bus_info* info) {
  *info = {media, direction, media == V3_AUDIO ? 2 : kMidiChannels, {}, V3_MAIN, V3_DEFAULT_ACTIVE};
  copyText(media == V3_AUDIO ? "Output" : "MIDI", std::span(info->bus_name));
  return requireBus(media, direction, index, 0);
}

constexpr v3_component_cpp kComponentTable{
    kUnknown,
    {.initialize = Entry<&Component::initialise>::call, .terminate = Entry<&Component::terminate>::call},
    {.get_controller_class_id = kNotImplemented,
     .set_io_mode = kNotImplemented,
     .get_bus_count = Entry<countBuses>::call,
     .get_bus_info = Entry<describeBus>::call,
     .get_routing_info = kNotImplemented,
     .activate_bus = Entry<requireBus>::call,
     .set_active = Entry<&Component::setActive>::call,
     .set_state = Entry<&Component::restore>::call,
     .get_state = Entry<&Component::save>::call}};

/// Returns how many bytes were moved. Some hosts count a last piece that is short as a failure.
template <typename Move>
std::int64_t moveBytes(Move move, v3_bstream** stream, char* bytes, std::size_t count) {
  std::int32_t moved = 0;
  callOn(stream, move, bytes,
         static_cast<std::int32_t>(std::min<std::size_t>(count, std::numeric_limits<std::int32_t>::max())),
         &moved);
  return moved;
}

}  // namespace

Component::Component() : component_{&kComponentTable, v3_component_iid, this, this} {}

Component::~Component() {
  addRef();  // If the host has not terminated it, stopping the timer may still count its references.
  dirtyTimer_.stop();
}

v3_result Component::initialise(v3_funknown** host) {
  dirtyTimer_.start(static_cast<void*>(host), kMillisecondsBetweenFlushes);
  return V3_OK;
}

v3_result Component::terminate() {
  dirtyTimer_.stop();
  return controller_.terminate();
}

Interface* Component::interfaceFor(Id id) {
  return choose(id,
                {&component_, processor_.audio(), processor_.needs(), controller_.edits(),
                 controller_.mapping(), dirtyTimer_.handler()},
                {v3_plugin_base_iid});
}

v3_result Component::save(v3_bstream** stream) {
  return resultOf(stream != nullptr && writeSong(instance_.save(), [stream](std::string_view rest) {
                    return moveBytes(&v3_bstream::write, stream, const_cast<char*>(rest.data()), rest.size());
                  }));
}

v3_result Component::restore(v3_bstream** stream) {
  return resultOf(stream != nullptr && instance_.restore(readSong([stream](std::span<char> room) {
    return moveBytes(&v3_bstream::read, stream, room.data(), room.size());
  })));
}

}  // namespace wavematch::plugin::vst3
