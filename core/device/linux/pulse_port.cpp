#include "core/device/linux/pulse_port.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "core/device/linux/pulse_connection.h"
#include "core/device/linux/real_time.h"
#include "core/device/output_stream.h"

namespace wavematch {
namespace {

class PulsePort : public AudioPort {
 public:
  PulsePort(AudioDevice device, Process process) : device_(std::move(device)), process_(std::move(process)) {}

  ~PulsePort() override {
    if (stream_ != nullptr) {
      const std::scoped_lock held(server_);
      pa_stream_set_state_callback(stream_, nullptr, nullptr);
      pa_stream_set_moved_callback(stream_, nullptr, nullptr);
      pa_stream_set_write_callback(stream_, nullptr, nullptr);
      pa_stream_set_read_callback(stream_, nullptr, nullptr);
      pa_stream_disconnect(stream_);
      pa_stream_unref(stream_);
    }
  }

  void open(Format format) {
    if (!connect(format, channelMapFor(format))) {
      server_.fail();
    }
    server_.waitUntil([this] { return pa_stream_get_state(stream_) != PA_STREAM_CREATING; });
    if (lost_) {
      server_.fail();
    }
    if (device_.direction == Direction::Input && !device_.address.empty()) {
      watchSource();
    }
  }

  bool lost() const override { return lost_; }

  std::string deviceName() override {
    if (moved_.exchange(false)) {
      lookUpName();
    }
    return device_.name;
  }

 private:
  static PulsePort& of(void* self) { return *static_cast<PulsePort*>(self); }

  /// An input's channels must come as they are: under other names, the server would mix them.
  pa_channel_map channelMapFor(Format format) {
    pa_channel_map map{};
    pa_channel_map_init_extend(&map, format.channels, PA_CHANNEL_MAP_DEFAULT);
    if (device_.direction == Direction::Input) {
      for (const PulseDevice& source : server_.devices(Direction::Input)) {
        if (source.device.name == device_.name && source.channelMap.channels == format.channels) {
          map = source.channelMap;
        }
      }
    }
    return map;
  }

  bool connect(Format format, const pa_channel_map& map) {
    constexpr auto kServersChoice = static_cast<std::uint32_t>(-1);
    const pa_sample_spec samples{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(format.sampleRate),
                                 static_cast<std::uint8_t>(format.channels)};
    const bool input = device_.direction == Direction::Input;
    const std::scoped_lock held(server_);
    stream_ = pa_stream_new(server_.context(), input ? "Record" : "Playback", &samples, &map);
    if (stream_ == nullptr) {
      return false;
    }
    pa_stream_set_state_callback(stream_, onState, this);
    pa_stream_set_moved_callback(stream_, [](pa_stream*, void* self) { of(self).moved_ = true; }, this);
    const auto bufferBytes = static_cast<std::uint32_t>(kBufferFrames * pa_frame_size(&samples));
    const pa_buffer_attr buffers{.maxlength = kServersChoice,
                                 .tlength = kBuffers * bufferBytes,
                                 .prebuf = kServersChoice,
                                 .minreq = bufferBytes,
                                 .fragsize = bufferBytes};
    // With no address, the server moves the stream whenever its default changes.
    const char* address = device_.address.empty() ? nullptr : device_.address.c_str();
    if (!input) {
      pa_stream_set_write_callback(stream_, onRoom, this);
      return pa_stream_connect_playback(stream_, address, &buffers, PA_STREAM_ADJUST_LATENCY, nullptr,
                                        nullptr) == 0;
    }
    pa_stream_set_read_callback(stream_, onSound, this);
    // If a chosen microphone is unplugged, the take must end rather than go on with another.
    const auto flags =
        PA_STREAM_ADJUST_LATENCY | (address != nullptr ? PA_STREAM_DONT_MOVE : PA_STREAM_NOFLAGS);
    // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): the library's flags are an enum.
    return pa_stream_connect_record(stream_, address, &buffers, static_cast<pa_stream_flags_t>(flags)) == 0;
  }

  /// Newer PipeWire keeps a stream whose source has gone, though it was told not to move it.
  void watchSource() {
    const std::scoped_lock held(server_);
    sourceIndex_ = pa_stream_get_device_index(stream_);
    pa_context_set_subscribe_callback(server_.context(), onSourceEvent, this);
    if (pa_operation* asked =
            pa_context_subscribe(server_.context(), PA_SUBSCRIPTION_MASK_SOURCE, nullptr, nullptr)) {
      pa_operation_unref(asked);
    }
  }

  static void onSourceEvent(pa_context* /*context*/, pa_subscription_event_type_t event, std::uint32_t index,
                            void* self) {
    if ((event & PA_SUBSCRIPTION_EVENT_TYPE_MASK) == PA_SUBSCRIPTION_EVENT_REMOVE &&
        index == of(self).sourceIndex_) {
      of(self).lost_ = true;
    }
  }

  static void onState(pa_stream* stream, void* self) {
    const pa_stream_state_t state = pa_stream_get_state(stream);
    if (state == PA_STREAM_READY) {
      askForRealTime();
      // The server may remember that the user has sent this program elsewhere.
      of(self).moved_ = true;
    }
    of(self).lost_ = PA_STREAM_IS_GOOD(state) == 0;
  }

  static void onRoom(pa_stream* stream, std::size_t wantedBytes, void* self) {
    while (wantedBytes > 0) {
      void* room = nullptr;
      std::size_t bytes = wantedBytes;
      if (pa_stream_begin_write(stream, &room, &bytes) != 0 || bytes == 0) {
        return;
      }
      of(self).process_({.output = {static_cast<float*>(room), bytes / sizeof(float)}, .input = {}});
      pa_stream_write(stream, room, bytes, nullptr, 0, PA_SEEK_RELATIVE);
      wantedBytes -= std::min(bytes, wantedBytes);
    }
  }

  static void onSound(pa_stream* stream, std::size_t /*readyBytes*/, void* self) {
    const void* sound = nullptr;
    std::size_t bytes = 0;
    while (pa_stream_peek(stream, &sound, &bytes) == 0 && bytes > 0) {
      const bool hole = sound == nullptr;
      of(self).process_({{}, {static_cast<const float*>(sound), hole ? 0 : bytes / sizeof(float)}, hole});
      pa_stream_drop(stream);
    }
  }

  void lookUpName() {
    std::unique_lock held(server_);
    const char* now = pa_stream_get_device_name(stream_);
    const std::string address = now != nullptr ? now : "";
    held.unlock();
    try {
      for (const PulseDevice& found : server_.devices(device_.direction)) {
        if (found.device.address == address) {
          device_.name = found.device.name;
        }
      }
    } catch (const AudioError&) {
      lost_ = true;
    }
  }

  AudioDevice device_;
  Process process_;
  std::atomic<bool> lost_ = false;
  std::atomic<bool> moved_ = false;
  std::uint32_t sourceIndex_ = PA_INVALID_INDEX;
  pa_stream* stream_ = nullptr;
  PulseConnection server_;  // Last, so that its thread ends before the rest is destroyed.
};

}  // namespace

std::unique_ptr<AudioPort> openPulsePort(const AudioDevice& device, AudioPort::Format format,
                                         AudioPort::Process process) {
  auto port = std::make_unique<PulsePort>(device, std::move(process));
  port->open(format);
  return port;
}

}  // namespace wavematch
