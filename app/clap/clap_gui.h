#pragma once

#include <clap/ext/gui.h>
#include <clap/ext/timer-support.h>

#include "app/plugin/system.h"
#include "app/plugin_window/hosted_window.h"

namespace wavematch::plugin::clap {

/// The window, from CLAP's `create` to its `destroy`. A timer drives it: the system's, or else the host's.
class Gui {
 public:
  static const clap_plugin_gui kGuiCalls;
  static const clap_plugin_timer_support kTimerCalls;

  /// Throws std::runtime_error if there is no timer.
  Gui(const clap_host& host, Instance& instance);
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;
  ~Gui();

  HostedWindow& hosted() { return hosted_; }
  void setScale(double scale);

 private:
  const clap_host* host_;
  const clap_host_timer_support* timers_;
  clap_id timer_ = CLAP_INVALID_ID;
  HostedWindow hosted_;
  std::unique_ptr<SystemTimer> systemTimer_;
};

}  // namespace wavematch::plugin::clap
