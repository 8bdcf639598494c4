#include "ui/widgets/scrolling.h"

#include <QApplication>
#include <QWidget>
#include <QWindow>
#include <cstdlib>
#include "ui/widgets/application_filter.h"

namespace wavematch::ui {
namespace {

class PinchRouter : public QObject {
 public:
  using QObject::QObject;

 protected:
  bool eventFilter(QObject* receiver, QEvent* event) override {
    if (event->type() != QEvent::NativeGesture || !receiver->isWindowType()) {
      return false;
    }
    const QPoint place = static_cast<QNativeGestureEvent*>(event)->position().toPoint();
    const QWidgetList windows = QApplication::topLevelWidgets();
    const auto window =
        std::ranges::find(windows, receiver, [](QWidget* each) -> QObject* { return each->windowHandle(); });
    QWidget* target = window != windows.end() ? (*window)->childAt(place) : nullptr;
    if (target != nullptr) {
      QApplication::sendEvent(target, event);
    }
    return true;
  }
};

}  // namespace

void routePinchesByWindow() {
  installOnce<PinchRouter>();
}

Scroll ScrollReader::read(const QWheelEvent& event) {
  constexpr int kNotch = QWheelEvent::DefaultDeltasPerStep;
  constexpr quint64 kPauseBetweenStrokesMs = 150;  // X11 does not say when the fingers lift.
  const QPoint pixels = event.pixelDelta();
  const QPoint angle = event.angleDelta().isNull() ? pixels : event.angleDelta();
  // Qt follows each slanted step with an empty one.
  const bool wholeNotches =
      !angle.isNull() && angle.x() % kNotch == 0 && angle.y() % kNotch == 0 && pixels.isNull();
  const bool paused = event.phase() == Qt::NoScrollPhase
                          ? wholeNotches || event.timestamp() - lastMs_ > kPauseBetweenStrokesMs
                          : event.phase() == Qt::ScrollBegin;
  lastMs_ = event.timestamp();
  inStroke_ = inStroke_ && !paused;
  if (!inStroke_ && !angle.isNull()) {
    inStroke_ = true;
    sideways_ = std::abs(angle.x()) > std::abs(angle.y());
  }
  const auto along = [this](QPoint step) -> double { return sideways_ ? step.x() : step.y(); };
  return {sideways_, along(angle) / kNotch, along(pixels), event.position(), event.modifiers()};
}

}  // namespace wavematch::ui
