#pragma once

#include "app/plugin_window/colours.h"
#include "tests/host/format_host.h"
#include "tests/window/x_desktop.h"

namespace wavematch::test {

/// The built plug-in with its window open, and a user at it. Places are in the window's own units.
class HostedWindow {
 public:
  explicit HostedWindow(XDesktop& desktop, Format format = Format::Clap, double scale = 1, Point corner = {});
  HostedWindow(const HostedWindow&) = delete;
  HostedWindow& operator=(const HostedWindow&) = delete;
  ~HostedWindow() { host_->closeWindow(); }

  FormatHost& host() { return *host_; }
  WindowId parent() const { return parent_; }

  /// Returns once it has been drawn.
  void open();
  /// Lets the plug-in handle what has happened.
  void settle();
  bool eventually(const std::function<bool()>& condition);

  void moveTo(Point point);
  void press(Point point);
  void release();
  void click(Point point);
  void click(const Box& box) { click(box.centre()); }
  void drag(Point from, Point to);
  void scroll(Point point, int notchesUp);
  /// Keys by X's names, with spaces between them.
  void type(const std::string& keys);
  void drop(const std::string& uris, Point point);

  std::vector<std::uint32_t> pixels(const Box& box);
  /// Whether a pixel within the box has about that colour.
  bool shows(plugin::gui::Colour colour, const Box& box);
  /// What the host has been told of the controls.
  std::vector<ToldEdit> edits();

 private:
  Point onScreen(Point point) const { return {corner_.x + point.x * scale_, corner_.y + point.y * scale_}; }

  XDesktop* desktop_;
  double scale_;
  Point corner_;
  WindowId parent_;
  std::unique_ptr<FormatHost> host_;
};

}  // namespace wavematch::test
