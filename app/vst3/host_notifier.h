#pragma once

#include <travesty/edit_controller.h>

#include "app/plugin/instance.h"
#include "app/vst3/com.h"

namespace wavematch::plugin::vst3 {

/// Tells the host what the user does. All but `songChanged` belongs to the main thread.
class HostNotifier : public HostLink {
 public:
  void connect(v3_component_handler** theirs);

  /// Passes on what another thread has left for the main one.
  void flushDirtyFlag();

  void beginEdit(Control control) override;
  void edit(Control control, double value) override;
  void endEdit(Control control) override;
  void songChanged() override { songChanged_ = true; }
  void wake() override {}

 private:
  HostReference<v3_component_handler> edits_;
  HostReference<v3_component_handler2> song_;
  std::atomic<bool> songChanged_ = false;
};

}  // namespace wavematch::plugin::vst3
