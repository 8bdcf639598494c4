#pragma once

#include "app/plugin_window/canvas.h"

namespace wavematch::plugin::gui {

enum class Icon : std::uint8_t {
  Blank,
  Folder,
  Wave,
  Keys,
  Reload,
  Pencil,
  Cross,
  Mute,
  Up,
  Left,
  Right,
  Home,
  Drive,
  Warning,
  Information,
};

/// Some 14 units across.
void drawIcon(Canvas& canvas, Icon icon, Point centre, Colour colour);
/// The application's icon.
void drawLogo(Canvas& canvas, const Box& box);

}  // namespace wavematch::plugin::gui
