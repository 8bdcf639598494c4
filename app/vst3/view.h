#pragma once

#include "app/plugin_window/hosted_window.h"
#include "app/vst3/host_notifier.h"
#include "app/vst3/host_timer.h"

namespace wavematch::plugin::vst3 {

/// The window. A timer drives it.
class View : public Object {
 public:
  /// It keeps `whole` alive, which holds the other two.
  View(Object& whole, Instance& instance, HostNotifier& notifier);
  ~View() override;

  Interface* view() { return &view_; }

  // The host's calls.
  v3_result setFrame(v3_plugin_frame** frame);
  v3_result attach(void* parent, const char* platform);
  v3_result detach();
  v3_result tellSize(v3_view_rect* rect);
  v3_result setScale(float scale);

 protected:
  Interface* interfaceFor(Id id) override;

 private:
  void startTimer();

  Interface view_;
  Interface scaling_;

  Object* whole_;
  HostNotifier* notifier_;
  HostedWindow hosted_;
  v3_plugin_frame** frame_ = nullptr;  ///< Not counted, since it holds this view.
  HostTimer timer_;
};

}  // namespace wavematch::plugin::vst3
