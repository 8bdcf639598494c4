#include "core/device/linux/pulse_connection.h"

#include <algorithm>
#include <mutex>
#include <type_traits>

#include "core/device/linux/sound_systems.h"
#include "core/device/output_stream.h"

namespace wavematch {
namespace {

constexpr std::chrono::milliseconds kServerPatience{
    3000};  // A Bluetooth headset takes a second or two to wake.
constexpr std::string_view kDummySink = "auto_null";

std::string textOf(const char* text) {
  return text != nullptr ? text : "";
}

template <typename Info>
void addDevice(pa_context* /*context*/, const Info* info, int end, void* list) {
  if (end != 0 || info == nullptr) {
    return;
  }
  const std::string description = textOf(info->description);
  PulseDevice found{{.name = "PulseAudio: " + (description.empty() ? textOf(info->name) : description),
                     .address = textOf(info->name),
                     .channels = info->sample_spec.channels,
                     .ownRate = static_cast<int>(info->sample_spec.rate),
                     // It takes any rate, but at an odd one our own conversion is better.
                     .rates = {8000, 16000, 22050, 32000, 44100, 48000, 96000, 192000}},
                    info->channel_map};
  if constexpr (std::is_same_v<Info, pa_source_info>) {
    found.device.direction = Direction::Input;
    found.monitor = info->monitor_of_sink != PA_INVALID_INDEX;
  }
  static_cast<std::vector<PulseDevice>*>(list)->push_back(std::move(found));
}

/// Two cards of one make have one description.
void tellTwinsApart(std::vector<PulseDevice>& devices) {
  const std::vector<PulseDevice> plain = devices;
  for (PulseDevice& each : devices) {
    if (std::ranges::count(plain, each.device.name,
                           [](const PulseDevice& other) { return other.device.name; }) > 1) {
      each.device.name += " (" + each.device.address + ")";
    }
  }
}

void stopAndFree(pa_threaded_mainloop* loop) {
  pa_threaded_mainloop_stop(loop);
  pa_threaded_mainloop_free(loop);
}

void disconnectAndFree(pa_context* context) {
  pa_context_disconnect(context);
  pa_context_unref(context);
}

}  // namespace

PulseConnection::PulseConnection()
    : loop_(pa_threaded_mainloop_new(), stopAndFree),
      context_(loop_ ? pa_context_new(pa_threaded_mainloop_get_api(loop_.get()), "Wavematch") : nullptr,
               disconnectAndFree) {
  if (!context_ || pa_context_connect(context(), nullptr, PA_CONTEXT_NOFLAGS, nullptr) < 0 ||
      pa_threaded_mainloop_start(loop_.get()) < 0) {
    throw AudioError("the sound server cannot be reached");
  }
  try {
    waitUntil([this] { return pa_context_get_state(context()) == PA_CONTEXT_READY; });
  } catch (const AudioError&) {
    pa_threaded_mainloop_stop(loop_.get());
    throw;
  }
}

PulseConnection::~PulseConnection() {
  pa_threaded_mainloop_stop(loop_.get());  // Before the context goes, which its thread uses.
}

void PulseConnection::waitUntil(const std::function<bool()>& done) {
  bool connected = true;
  const bool answered = holdsWithin(kServerPatience, [&] {
    const std::scoped_lock held(*this);
    connected = PA_CONTEXT_IS_GOOD(pa_context_get_state(context())) != 0;
    return !connected || done();
  });
  if (!connected) {
    fail();
  }
  if (!answered) {
    throw ServerHangs();
  }
}

void PulseConnection::fail() {
  const std::scoped_lock held(*this);
  throw AudioError("the sound server says: " + textOf(pa_strerror(pa_context_errno(context()))));
}

void PulseConnection::finish(const std::function<pa_operation*()>& begin) {
  // Cancelled, so that a late answer is not written to what the caller has given up.
  const auto drop = [this](pa_operation* operation) {
    const std::scoped_lock held(*this);
    pa_operation_cancel(operation);
    pa_operation_unref(operation);
  };
  std::unique_lock held(*this);
  const std::unique_ptr<pa_operation, decltype(drop)> operation(begin(), drop);
  held.unlock();
  if (!operation) {
    fail();
  }
  waitUntil([&] { return pa_operation_get_state(operation.get()) != PA_OPERATION_RUNNING; });
}

std::vector<PulseDevice> PulseConnection::devices(Direction direction) {
  std::vector<PulseDevice> found;
  finish([&] {
    return direction == Direction::Input
               ? pa_context_get_source_info_list(context(), addDevice<pa_source_info>, &found)
               : pa_context_get_sink_info_list(context(), addDevice<pa_sink_info>, &found);
  });
  std::ranges::stable_sort(found, {}, &PulseDevice::monitor);
  tellTwinsApart(found);
  return found;
}

std::string PulseConnection::defaultAddress(Direction direction) {
  using Defaults = std::pair<std::string, std::string>;
  Defaults sinkAndSource;
  const auto take = [](pa_context*, const pa_server_info* info, void* defaults) {
    if (info != nullptr) {
      *static_cast<Defaults*>(defaults) = {textOf(info->default_sink_name),
                                           textOf(info->default_source_name)};
    }
  };
  finish([&] { return pa_context_get_server_info(context(), take, &sinkAndSource); });
  return direction == Direction::Input ? sinkAndSource.second : sinkAndSource.first;
}

std::vector<AudioDevice> pulseDevices(Direction direction) {
  PulseConnection server;
  const std::string usual = server.defaultAddress(direction);
  std::vector<AudioDevice> devices;
  for (const PulseDevice& found : server.devices(direction)) {
    devices.push_back(found.device);
    if (found.device.address == usual) {
      AudioDevice& following = *devices.insert(devices.begin(), found.device);
      following.address.clear();
      following.standing =
          usual.starts_with(kDummySink) ? AudioDevice::Standing::LastResort : AudioDevice::Standing::Default;
    }
  }
  return devices;
}

}  // namespace wavematch
