#pragma once

#include <travesty/component.h>

#include "app/vst3/controller.h"
#include "app/vst3/host_timer.h"
#include "app/vst3/processor.h"

namespace wavematch::plugin::vst3 {

/// One instance. Its processor and its controller are one object, since the window shows the very sound that
/// plays.
class Component : public Object {
 public:
  Component();
  ~Component() override;

  // The host's calls.
  v3_result initialise(v3_funknown** host);
  v3_result terminate();
  v3_result setActive(v3_bool active) { return processor_.setActive(active != 0); }
  v3_result save(v3_bstream** stream);
  v3_result restore(v3_bstream** stream);

 protected:
  Interface* interfaceFor(Id id) override;

 private:
  Interface component_;
  HostNotifier notifier_;
  Instance instance_{notifier_};
  Processor processor_{*this, instance_};
  EditController controller_{*this, instance_, notifier_};
  /// A match may end while the window is closed.
  HostTimer dirtyTimer_{*this, [this] { notifier_.flushDirtyFlag(); }};
};

}  // namespace wavematch::plugin::vst3
