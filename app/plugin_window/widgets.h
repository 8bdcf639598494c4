#pragma once

#include "app/plugin_window/icons.h"
#include "app/plugin_window/stage.h"

/// The widgets that all pages share.
namespace wavematch::plugin::gui {

inline constexpr double kCardRadius = 8;
inline constexpr double kButtonRadius = 6;

struct Button {
  std::string label{};
  Icon icon = Icon::Blank;
  std::string help{};
  bool isPrimary = false;
  bool isEnabled = true;
};

Widget button(const Box& box, const Button& what, std::function<void()> click);
Widget label(const Box& box, const std::string& text, const TextStyle& style);
Widget paragraph(const Box& box, const std::string& text, const TextStyle& style);
/// A name, over a line about it.
Widget heading(const Box& box, const std::string& name, const std::string& line, double size = 17);
/// The window's ground, with the logo.
Widget backdrop();
Widget card(const Box& box, const std::string& title);
Widget well(const Box& box);
/// What follows a line feed is a hint, in a fainter line.
Widget statusLine(const Box& box, const std::string& text);

/// Which rows of a list are in view.
struct Scrolling {
  int first = 0;
  int shown = 1;
  int count = 0;

  void moveTo(double row);
};

/// The wheel over the whole list, and a bar at its right. `scrolling` must outlive a gesture.
void addScrolling(Widgets& widgets, const Box& list, Scrolling& scrolling);

}  // namespace wavematch::plugin::gui
