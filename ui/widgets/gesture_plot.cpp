#include "ui/widgets/gesture_plot.h"

#include <QMouseEvent>
#include <utility>

namespace wavematch::ui {
namespace {

constexpr double kPixelsToStartDrag = 2;
constexpr double kPixelsAfterDoubleClick = 6;  // Clicking twice shakes the mouse.

Pointer pointerOf(const QMouseEvent& event) {
  return {event.position(), event.modifiers()};
}

}  // namespace

bool GesturePlot::event(QEvent* event) {
  const QEvent::Type type = event->type();
  if (drag_ && (type == QEvent::ShortcutOverride || type == QEvent::KeyPress)) {
    const auto* key = static_cast<QKeyEvent*>(event);
    // Alt bypasses snapping; it must not open the menu bar.
    if (key->key() == Qt::Key_Escape || key->key() == Qt::Key_Alt) {
      if (type == QEvent::KeyPress && key->key() == Qt::Key_Escape) {
        endDrag(true);
      }
      event->accept();
      return true;
    }
  }
  if (type == QEvent::WindowBlocked || type == QEvent::Hide) {
    endDrag(false);  // The button's release will never arrive.
  }
  return Plot::event(event);
}

void GesturePlot::mousePressEvent(QMouseEvent* event) {
  if (drag_) {
    return;
  }
  setFocus(Qt::MouseFocusReason);
  button_ = event->button();
  clickable_ = button_ == Qt::LeftButton;
  pressed_ = pointerOf(*event);
  pressed_.doubled = event->type() == QEvent::MouseButtonDblClick;
  lastMouse_ = slowedPosition_ = event->position();
  if (button_ == Qt::RightButton) {
    drag_ = beginDrag(pressed_, button_);
    if (drag_->move) {
      drag_->move(pressed_);
    }
  }
}

void GesturePlot::mouseDoubleClickEvent(QMouseEvent* event) {
  mousePressEvent(event);
}

void GesturePlot::mouseMoveEvent(QMouseEvent* event) {
  if (button_ == Qt::NoButton) {
    showHint(pointerOf(*event));
    return;
  }
  if (!drag_) {
    if ((event->position() - pressed_.position).manhattanLength() <
        (pressed_.doubled ? kPixelsAfterDoubleClick : kPixelsToStartDrag)) {
      return;
    }
    clickable_ = false;
    drag_ = beginDrag(pressed_, button_);
  }
  slowedPosition_ +=
      (event->position() - lastMouse_) * (event->modifiers().testFlag(Qt::ShiftModifier) ? 0.1 : 1);
  lastMouse_ = event->position();
  if (drag_->move) {
    drag_->move({slowedPosition_, event->modifiers()});
  }
}

void GesturePlot::mouseReleaseEvent(QMouseEvent* event) {
  if (event->button() != button_) {
    return;
  }
  endDrag(false);
  if (clickable_) {
    pressed_.doubled ? doubleClick(pressed_) : click(pressed_);
  }
  showHint(pointerOf(*event));
}

void GesturePlot::leaveEvent(QEvent* /*event*/) {
  emit hinted({});
}

void GesturePlot::endDrag(bool cancelled) {
  button_ = Qt::NoButton;
  if (const auto drag = std::exchange(drag_, std::nullopt)) {
    if (const auto& end = cancelled ? drag->cancel : drag->finish) {
      end();
    }
  }
}

void GesturePlot::showHint(const Pointer& pointer) {
  const Hint hint = hintAt(pointer);
  setCursor(hint.cursor);
  emit hinted(hint.text);
}

}  // namespace wavematch::ui
