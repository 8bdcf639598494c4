#include "ui/lanes/selection_frame.h"

#include "core/model/edits/group_edits.h"

namespace wavematch::ui {
namespace {

constexpr double kFramePadding = 16;  // Clear of the handles' own reach.
constexpr double kFrameGripRadius = 4;
constexpr double kFrameGripReach = 7;
constexpr std::array kFrameGrips{SelectionFrame::Grip::Top, SelectionFrame::Grip::Left,
                                 SelectionFrame::Grip::Right};

}  // namespace

SelectionFrame::SelectionFrame(PointIds points, QRectF handles, QRectF area)
    : points_(std::move(points)),
      handles_(handles),
      frame_(handles.adjusted(-kFramePadding, -kFramePadding, kFramePadding, kFramePadding)) {
  // A grip beyond the lane waits at its edge.
  const double inset = kFrameGripRadius + 1;
  frame_ &= area.adjusted(inset, inset, -inset, -inset);
}

QPointF SelectionFrame::placeOf(Grip grip) const {
  if (grip == Grip::Top) {
    return {frame_.center().x(), frame_.top()};
  }
  // Not at the middle, where a point on the zero line or on a level curve would often be.
  return {grip == Grip::Left ? frame_.left() : frame_.right(), frame_.bottom()};
}

std::optional<SelectionFrame::Grip> SelectionFrame::gripAt(QPointF position) const {
  for (const Grip grip : kFrameGrips) {
    if (!frame_.isEmpty() && QLineF(position, placeOf(grip)).length() <= kFrameGripReach) {
      return grip;
    }
  }
  return std::nullopt;
}

void SelectionFrame::paint(QPainter& painter, const Colours& colours) const {
  if (frame_.isEmpty()) {
    return;
  }
  painter.save();
  painter.setPen(QPen(withAlpha(colours.text, 0.5F), 0, Qt::DashLine));
  painter.setBrush(Qt::NoBrush);
  painter.drawRect(frame_.toRect());
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen(colours.text, 1.3));
  painter.setBrush(colours.background);
  for (const Grip grip : kFrameGrips) {
    painter.drawEllipse(placeOf(grip), kFrameGripRadius, kFrameGripRadius);
  }
  painter.restore();
}

Drag SelectionFrame::drag(Grip grip, Document& document, const Pointer& pressed,
                          std::function<double(double)> factorOfRise) const {
  const Note start = document.shown().mono;
  if (grip == Grip::Top) {
    return editDrag(
        document, QObject::tr("Scale Points"),
        [=, &document, points = points_, factorOfRise = std::move(factorOfRise)](const Pointer& moved) {
          const double factor = factorOfRise(pressed.position.y() - moved.position.y());
          document.preview(ShownChannel(withPointsScaled(start, points, std::max(0.0, factor))));
        });
  }
  const TimeRange times = timesOf(start, points_);
  const Seconds pivot = grip == Grip::Left ? times.end : times.start;
  const double width = std::max(1.0, handles_.width()) * (grip == Grip::Left ? -1 : 1);
  return editDrag(document, QObject::tr("Stretch Points"),
                  [=, &document, points = points_](const Pointer& moved) {
                    document.preview(ShownChannel(withPointsStretched(
                        start, points, pivot, 1 + (moved.position.x() - pressed.position.x()) / width)));
                  });
}

}  // namespace wavematch::ui
