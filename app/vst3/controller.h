#pragma once

#include <travesty/edit_controller.h>

#include "app/plugin/instance.h"
#include "app/vst3/com.h"
#include "app/vst3/midi_parameters.h"

namespace wavematch::plugin::vst3 {

/// Tells the host what the user does. All but `songChanged` belongs to the main thread.
class Handler : public HostLink {
 public:
  void connect(v3_component_handler** theirs);

  /// Passes on what another thread has left for the main one.
  void catchUp();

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

/// The part of the plug-in that has the parameters and the window.
class EditController {
 public:
  EditController(Object& whole, Instance& instance, Handler& handler);

  Interface* edits() { return &edits_; }
  Interface* mapping() { return &mapping_; }

  // The host's calls.
  double shareOf(v3_param_id id);
  v3_result setShare(v3_param_id id, double share);
  v3_result connect(v3_component_handler** theirs);
  v3_result terminate() { return connect(nullptr); }
  v3_plugin_view** createView(const char* name);

 private:
  Interface edits_;
  Interface mapping_;
  Instance* instance_;
  Handler* handler_;
  std::array<std::atomic<double>, MidiParameter::kCount> midiShares_{};
};

}  // namespace wavematch::plugin::vst3
