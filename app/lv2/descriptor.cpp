#include "app/lv2/plugin.h"
#include "app/plugin/host_calls.h"

namespace wavematch::plugin::lv2 {
namespace {

Plugin& pluginOf(LV2_Handle handle) {
  return *static_cast<Plugin*>(handle);
}

LV2_Handle instantiate(const LV2_Descriptor* /*descriptor*/, double rate, const char* /*bundle*/,
                       const LV2_Feature* const* features) {
  return orElse<LV2_Handle>(nullptr, [&] {
    if (!isPlayableRate(rate)) {
      throw std::invalid_argument("the sample rate must be from 1 to 768 kHz");
    }
    return std::make_unique<Plugin>(static_cast<int>(std::lround(rate)), features).release();
  });
}

LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond,
                       LV2_Worker_Respond_Handle responder, std::uint32_t size, const void* data) {
  return orElse(LV2_WORKER_ERR_UNKNOWN, [&] {
    const std::optional<std::string> response = pluginOf(handle).work({static_cast<const char*>(data), size});
    return response ? respond(responder, response->size(), response->data()) : LV2_WORKER_SUCCESS;
  });
}

LV2_Worker_Status takeResponse(LV2_Handle handle, std::uint32_t size, const void* data) {
  pluginOf(handle).takeResponse({static_cast<const char*>(data), size});
  return LV2_WORKER_SUCCESS;
}

LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state,
                      std::uint32_t /*flags*/, const LV2_Feature* const* features) {
  return orElse(LV2_STATE_ERR_UNKNOWN, [&] { return pluginOf(handle).save(store, state, features); });
}

LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state,
                         std::uint32_t /*flags*/, const LV2_Feature* const* features) {
  return orElse(LV2_STATE_ERR_UNKNOWN, [&] { return pluginOf(handle).restore(retrieve, state, features); });
}

const void* extensionOf(const char* uri) {
  static constexpr LV2_Worker_Interface kWorker{work, takeResponse, nullptr};
  static constexpr LV2_State_Interface kState{save, restore};
  if (std::string_view(uri) == LV2_WORKER__interface) {
    return &kWorker;
  }
  return std::string_view(uri) == LV2_STATE__interface ? &kState : nullptr;
}

constexpr LV2_Descriptor kDescriptor{
    .URI = kPluginUri,
    .instantiate = instantiate,
    .connect_port = [](LV2_Handle handle, std::uint32_t port,
                       void* buffer) { pluginOf(handle).ports().connect(port, buffer); },
    .activate = [](LV2_Handle handle) { pluginOf(handle).activate(); },
    .run = [](LV2_Handle handle, std::uint32_t frames) { pluginOf(handle).run(frames); },
    .deactivate = nullptr,
    .cleanup = [](LV2_Handle handle) { delete &pluginOf(handle); },
    .extension_data = extensionOf};

}  // namespace

}  // namespace wavematch::plugin::lv2

// NOLINTNEXTLINE(readability-identifier-naming): LV2's name.
LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(std::uint32_t index) {
  return index == 0 ? &wavematch::plugin::lv2::kDescriptor : nullptr;
}
