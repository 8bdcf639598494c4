#pragma once

#include <functional>
#include <memory>

#include "app/plugin_window/geometry.h"
#include "tests/support/places.h"

namespace wavematch::test {

using WindowId = std::uintptr_t;
using plugin::gui::Box;
using plugin::gui::Point;

/// A private Xvfb and home folder for this process, and a DAW's connection to it. Its X errors, and any that
/// the plug-in lets through, end the process. Places are in the screen's pixels.
class XDesktop {
 public:
  XDesktop();
  XDesktop(const XDesktop&) = delete;
  XDesktop& operator=(const XDesktop&) = delete;
  ~XDesktop();

  const Path& home() const;

  /// It has the keyboard's focus.
  WindowId makeWindow(const Box& box);
  void destroy(WindowId window);
  /// 0 if it has none.
  WindowId childOf(WindowId window);
  Box boxOf(WindowId window);
  WindowId focus();
  /// Of all clients.
  int countResources();
  /// As 0xRRGGBB, row by row.
  std::vector<std::uint32_t> pixels(const Box& box);

  void moveMouse(Point to);
  void setButton(int button, bool down);
  /// By X's name for it: "space", "Shift_L".
  void setKey(const std::string& name, bool down);

  /// Both are handed over in `serve`.
  void copy(const std::string& text);
  void drop(const std::string& uris, WindowId target, Point at);
  /// Waits for the server, and handles the events of our windows.
  void serve();
  int keysReceived() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace wavematch::test
