#include "ui/lanes/lane.h"

#include "core/model/edits/anchoring.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {

Lane::Lane(Document& document, ViewState& view, const QString& name, int bottomMargin)
    : GesturePlot({kLeftMargin, 0, kRightMargin, bottomMargin}), document_(&document), view_(&view) {
  setAccessibleName(name);
  setFocusPolicy(Qt::ClickFocus);
  connect(&view, &ViewState::axesChanged, this, [this] { redraw(); });
  connect(&view, &ViewState::optionsChanged, this, &QWidget::unsetCursor);
  // A drag must not outlive its note.
  connect(&document, &Document::opened, this, [this] { endDrag(true); });
  connect(&document, &Document::recordingChanged, this, [this] { redraw(); });
  for (const auto moved : {&ViewState::rangeChanged, &ViewState::cursorMoved, &ViewState::playheadMoved}) {
    connect(&view, moved, this, [this] { redraw(Layer::Overlay); });
  }
}

bool Lane::snaps(const Pointer& pointer) const {
  return view().snapping() && document().recording() && pointer.allowsSnap();
}

bool Lane::showsPointLines() const {
  constexpr double kPixelsForLine = 20;
  const Curve& curve = shownNote().frequency;
  return showsMarks() && curve.countUpTo(view().visible().end) - curve.countUpTo(view().visible().start) <
                             width() / kPixelsForLine;
}

void Lane::addPoint(CurveId curve, Seconds time) {
  const Insertion added = withAnchoredPointAt(shownNote(), curve, time);
  document().edit(tr("Add Point"), ShownChannel(added.note), PointIds{added.point});
}

void Lane::paintOverlay(QPainter& painter) {
  const PlotMap plot = map();
  const Colours colour = colours();
  if (const TimeRange range = view().range(); !range.empty()) {
    const QRectF band(QPointF(plot.xOf(range.start), plot.area.top()),
                      QPointF(plot.xOf(range.end), plot.area.bottom()));
    painter.fillRect(band.intersected(plot.area), withAlpha(colour.text, 0.07F));
    drawVerticalLine(painter, plot.area, band.left(), withAlpha(colour.text, 0.3F));
    drawVerticalLine(painter, plot.area, band.right(), withAlpha(colour.text, 0.3F));
  }
  if (view().cursor() > 0) {
    drawVerticalLine(painter, plot.area, plot.xOf(view().cursor()), withAlpha(colour.text, 0.4F));
  }
  if (const auto playhead = view().playhead()) {
    drawVerticalLine(painter, plot.area, plot.xOf(*playhead), colour.text);
  }
}

Drag Lane::beginDrag(const Pointer& pointer, Qt::MouseButton button) {
  if (button == Qt::LeftButton) {
    return beginLeftDrag(pointer);
  }
  if (button == Qt::RightButton) {
    return beginRightDrag(pointer);
  }
  return {[this, grasped = timeAt(pointer)](const Pointer& moved) { view().pan(grasped - timeAt(moved)); },
          {},
          [this, before = view().visible()] { view().setVisible(before); }};
}

void Lane::zoom(double factor, double pixelX) {
  view().zoom(factor, std::clamp(map().valueAtX(pixelX), view().visible().start, view().visible().end));
}

void Lane::pan(double pixels) {
  view().pan(-pixels / map().area.width() * view().visible().length());
}

void Lane::zoomVertically(double factor, double /*pixelY*/) {
  view().setVerticalZoom(view().verticalZoom() * factor);
}

void Lane::scrolled(const Scroll& step) {
  constexpr double kHeightPerNotch = 1.3;
  if (step.modifiers.testFlag(Qt::AltModifier) || step.position.x() < kLeftMargin) {
    zoomVertically(std::pow(kHeightPerNotch, step.notches), step.position.y());
  } else {
    GesturePlot::scrolled(step);
  }
}

void Lane::mouseMoveEvent(QMouseEvent* event) {
  GesturePlot::mouseMoveEvent(event);
  emit pointedAt(map().valueAtX(event->position().x()));
}

}  // namespace wavematch::ui
