#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "app/plugin/instance.h"

namespace wavematch::plugin {

struct PixelSize {
  int width = 0;
  int height = 0;
};

/// What the desktop asks for, for a host that gives no scale.
double desktopScale();
PixelSize windowSizeAt(double scale);

/// The plug-in's window, inside one of the host's. All calls belong to the host's main thread.
class Window {
 public:
  /// It is visible at first. Throws std::runtime_error if there is no display.
  Window(Instance& instance, std::uintptr_t parent, double scale);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  /// It ends any gesture and lifts its keys. The host may already have destroyed the parent.
  ~Window();

  void setVisible(bool visible);
  /// It takes the size of `windowSizeAt`.
  void setScale(double scale);
  /// The host calls it some 30 times a second. It handles the waiting events, and draws what has changed.
  void idle();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace wavematch::plugin
