#pragma once

#include <travesty/view.h>

#include "app/plugin/system.h"
#include "app/vst3/com.h"

namespace wavematch::plugin::vst3 {

/// Ticks on the main thread: by the system's timer, or else by the run loop that a host gives on Linux.
class HostTimer {
 public:
  /// `owner` lives through each tick, even if the host lets go of it there.
  HostTimer(Object& owner, std::function<void()> tick);

  Interface* handler() { return &handler_; }
  bool isRunning() const { return system_ || loop_; }

  /// `theirs` is an object of the host's that may have a run loop, or null.
  void start(void* theirs, std::uint32_t milliseconds);
  void stop();
  void tick();

 private:
  Interface handler_;
  std::function<void()> tick_;
  std::unique_ptr<SystemTimer> system_;
  HostReference<v3_run_loop> loop_;
};

}  // namespace wavematch::plugin::vst3
