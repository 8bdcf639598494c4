#include "ui/widgets/scrolling.h"

#include <cstdlib>

namespace wavematch::ui {

Scroll ScrollReader::read(const QWheelEvent& event) {
  constexpr int kNotch = QWheelEvent::DefaultDeltasPerStep;
  constexpr quint64 kPauseBetweenStrokesMs = 150;  // X11 does not say when the fingers lift.
  const QPoint pixels = event.pixelDelta();
  const QPoint angle = event.angleDelta().isNull() ? pixels : event.angleDelta();
  const bool wholeNotches = angle.x() % kNotch == 0 && angle.y() % kNotch == 0 && pixels.isNull();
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
