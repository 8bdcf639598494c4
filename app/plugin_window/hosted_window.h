#pragma once

#include "app/plugin_window/window.h"

namespace wavematch::plugin {

/// A host asks for the window's size, and may set its scale, before it gives it a parent and after.
class HostedWindow {
 public:
  static constexpr std::uint32_t kMillisecondsBetweenIdles = 25;

  explicit HostedWindow(Instance& instance) : instance_(&instance) {}

  PixelSize size() { return windowSizeAt(scale()); }
  /// Returns whether a size that the host may know has changed.
  bool setScale(double scale) {
    const bool changes = scale_ && *scale_ != scale;
    scale_ = scale;
    if (changes && window_) {
      window_->setScale(scale);
    }
    return changes;
  }

  /// Throws as `Window` does.
  void open(std::uintptr_t parent) {
    close();
    window_ = std::make_shared<Window>(*instance_, parent, scale());
  }
  void close() { window_.reset(); }
  void idle() {
    // The host may close it while it is told of an edit.
    if (const std::shared_ptr<Window> window = window_) {
      window->idle();
    }
  }
  /// Null while it is closed.
  Window* window() { return window_.get(); }

 private:
  double scale() {
    if (!scale_) {
      scale_ = desktopScale();
    }
    return *scale_;
  }

  Instance* instance_;
  std::optional<double> scale_;
  std::shared_ptr<Window> window_;
};

}  // namespace wavematch::plugin
