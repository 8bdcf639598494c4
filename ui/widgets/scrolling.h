#pragma once

#include <QWheelEvent>

namespace wavematch::ui {

/// A turn of a wheel, or a moment of two fingers on a trackpad.
struct Scroll {
  bool sideways = false;
  double notches = 0;  ///< Up or left is positive. Fingers and fine wheels give small fractions.
  double pixels = 0;   ///< How far fingers have moved; 0 for a wheel.
  QPointF position;
  Qt::KeyboardModifiers modifiers;
};

/// Sends each pinch to what lies under it in its own window. Qt goes by places on the screen, which Wayland
/// does not tell.
void routePinchesByWindow();

/// Fingers never move quite straight. This keeps each stroke to the axis that it began on, so that a pan does
/// not zoom a little too.
class ScrollReader {
 public:
  Scroll read(const QWheelEvent& event);

 private:
  quint64 lastMs_ = 0;
  bool inStroke_ = false;
  bool sideways_ = false;
};

}  // namespace wavematch::ui
