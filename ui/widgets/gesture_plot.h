#pragma once

#include <functional>

#include "ui/widgets/plot.h"

namespace wavematch::ui {

struct Pointer {
  QPointF position;
  Qt::KeyboardModifiers modifiers;
  bool doubled = false;  ///< The button went down as the second click of a double-click.

  bool allowsSnap() const { return !modifiers.testAnyFlags(Qt::AltModifier | Qt::ShiftModifier); }
};

/// A drag under way. Any part may be empty.
struct Drag {
  std::function<void(const Pointer&)> move{};
  std::function<void()> finish{};
  std::function<void()> cancel{};
};

/// What the mouse would do at a place.
struct Hint {
  QString text;
  Qt::CursorShape cursor = Qt::ArrowCursor;
};

/// A plot that turns mouse events into clicks and drags. In every drag, Shift slows the pointer to a
/// tenth and Esc cancels.
class GesturePlot : public Plot {
  Q_OBJECT

 public:
  using Plot::Plot;

 signals:
  /// Empty when the mouse leaves.
  void hinted(const QString& text);

 protected:
  virtual Hint hintAt(const Pointer& /*pointer*/) { return {}; }
  /// The button went down at `pointer`, and the mouse has begun to move. The right button does not wait for
  /// that.
  virtual Drag beginDrag(const Pointer& /*pointer*/, Qt::MouseButton /*button*/) { return {}; }
  virtual void click(const Pointer& /*pointer*/) {}
  virtual void doubleClick(const Pointer& /*pointer*/) {}

  bool event(QEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void leaveEvent(QEvent* event) override;

  bool isDragging() const { return drag_.has_value(); }
  void endDrag(bool cancelled);

 private:
  void showHint(const Pointer& pointer);

  Qt::MouseButton button_ = Qt::NoButton;
  bool clickable_ = false;
  Pointer pressed_;
  QPointF lastMouse_;
  QPointF slowedPosition_;
  std::optional<Drag> drag_;
};

}  // namespace wavematch::ui
