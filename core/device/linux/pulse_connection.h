#pragma once

#include <pulse/pulseaudio.h>

#include <memory>

#include "core/device/audio_port.h"

namespace wavematch {

/// A sink or a source, as the server tells of it.
struct PulseDevice {
  AudioDevice device;
  pa_channel_map channelMap{};
  bool monitor = false;  ///< It is what a sink plays.
};

/// A connection to PulseAudio or PipeWire, with a thread of its own for the callbacks. Failures, and a server
/// that does not answer, throw AudioError.
class PulseConnection {
 public:
  PulseConnection();
  PulseConnection(const PulseConnection&) = delete;
  PulseConnection& operator=(const PulseConnection&) = delete;
  ~PulseConnection();

  /// Held, as by std::scoped_lock, for every call into the library. No callback runs meanwhile.
  void lock() { pa_threaded_mainloop_lock(loop_.get()); }
  void unlock() { pa_threaded_mainloop_unlock(loop_.get()); }
  pa_context* context() const { return context_.get(); }

  /// Waits until `done`, which is called under the lock, holds.
  void waitUntil(const std::function<bool()>& done);
  /// Throws the server's last complaint.
  [[noreturn]] void fail();

  std::vector<PulseDevice> devices(Direction direction);
  /// The address of the desktop's default; empty if there is none.
  std::string defaultAddress(Direction direction);

 private:
  void finish(const std::function<pa_operation*()>& begin);

  std::unique_ptr<pa_threaded_mainloop, void (*)(pa_threaded_mainloop*)> loop_;
  std::unique_ptr<pa_context, void (*)(pa_context*)> context_;
};

/// Each sink or source, and first the default once more, with no address.
std::vector<AudioDevice> pulseDevices(Direction direction);

}  // namespace wavematch
