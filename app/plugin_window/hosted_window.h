#pragma once

#include "app/plugin_window/window.h"

namespace wavematch::plugin {

/// A host asks for the window's size, and may set its scale, before it gives it a parent and after.
class HostedWindow {
 public:
  static constexpr std::uint32_t kMillisecondsBetweenIdles = 25;

  explicit HostedWindow(Instance& instance) : instance_(&instance) {}

  PixelSize size() { return windowSizeAt(scale()); }
  /// Returns whether an open window has changed its size.
  bool setScale(double scale) {
    const bool changes = window_ && scale != scale_;
    scale_ = scale;
    if (changes) {
      window_->setScale(scale);
    }
    return changes;
  }

  /// Throws as `Window` does.
  void open(std::uintptr_t parent) {
    close();
    window_ = std::make_unique<Window>(*instance_, parent, scale());
  }
  void close() { window_.reset(); }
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
  std::unique_ptr<Window> window_;
};

}  // namespace wavematch::plugin
