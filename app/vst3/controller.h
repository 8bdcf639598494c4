#pragma once

#include "app/vst3/host_notifier.h"
#include "app/vst3/midi_parameters.h"

namespace wavematch::plugin::vst3 {

/// The part of the plug-in that has the parameters and the window.
class EditController {
 public:
  EditController(Object& whole, Instance& instance, HostNotifier& notifier);

  Interface* edits() { return &edits_; }
  Interface* mapping() { return &mapping_; }

  // The host's calls.
  double normalisedValue(v3_param_id id);
  v3_result setNormalisedValue(v3_param_id id, double normalised);
  v3_result connect(v3_component_handler** theirs);
  v3_result terminate() { return connect(nullptr); }
  v3_plugin_view** createView(const char* name);

 private:
  Interface edits_;
  Interface mapping_;
  Instance* instance_;
  HostNotifier* notifier_;
  std::array<std::atomic<double>, MidiParameter::kCount> midiValues_{};
};

}  // namespace wavematch::plugin::vst3
