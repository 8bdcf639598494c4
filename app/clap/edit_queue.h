#pragma once

#include <clap/events.h>

#include <atomic>

#include "app/plugin/controls.h"

namespace wavematch::plugin::clap {

/// What the user does in the window, on its way to the host through the audio thread. It keeps only the last
/// state of each control, so it is never full.
class EditQueue {
 public:
  // For the main thread.
  void hold(Control control, bool held) { editOf(control).held = held; }
  void move(Control control, double value);

  /// For the thread that processes or flushes.
  void send(const clap_output_events& out);

 private:
  struct Edit {
    std::atomic<bool> held = false;
    std::atomic<bool> moved = false;
    std::atomic<double> value = 0;
    bool announced = false;  ///< The host has been told of the gesture.
  };

  Edit& editOf(Control control) { return edits_.at(static_cast<std::size_t>(control)); }

  std::array<Edit, kControlCount> edits_{};
};

}  // namespace wavematch::plugin::clap
