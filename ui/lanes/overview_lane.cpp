#include "ui/lanes/overview_lane.h"

#include "ui/widgets/drawing.h"

namespace wavematch::ui {

OverviewLane::OverviewLane(Document& document, ViewState& view, WaveRenderer& waves)
    : Lane(document, view, tr("Overview")), waves_(&waves) {
  setFixedHeight(44);
  connect(&document, &Document::recordingChanged, this,
          [this] { fullScale_ = this->document().fullScale(); });
  connect(&waves, &WaveRenderer::changed, this, [this] {
    if (!this->document().recording()) {
      redraw();
    }
  });
}

void OverviewLane::paintBackdrop(QPainter& painter) {
  const bool recorded = document().recording() != nullptr;
  drawWave(painter, map(), waves_->source(recorded ? Wave::Recording : Wave::Synthetic),
           1 / shownNote().cycle.frequency,
           {withAlpha(recorded ? colours().recording : colours().synthetic, 0.6F), 0.7F});
}

QRectF OverviewLane::viewport() const {
  const PlotMap plot = map();
  const double left = plot.xOf(view().visible().start);
  return {left, plot.area.top(), std::max(3.0, plot.xOf(view().visible().end) - left), plot.area.height()};
}

void OverviewLane::paintOverlay(QPainter& painter) {
  const QRectF area = map().area;
  const QRectF shown = viewport();
  const QColor veil = withAlpha(colours().background, 0.55F);
  painter.fillRect(QRectF(area.topLeft(), shown.bottomLeft()), veil);
  painter.fillRect(QRectF(shown.topRight(), area.bottomRight()), veil);
  painter.setPen(QPen(colours().faintText, 1));
  painter.setBrush(Qt::NoBrush);
  painter.drawRect(shown.adjusted(0.5, 1.5, -1.5, -1.5));
  Lane::paintOverlay(painter);
}

Seconds TimeRange::* OverviewLane::edgeAt(const Pointer& pointer) const {
  constexpr double kReach = 5;
  const QRectF shown = viewport();
  if (shown.width() < 4 * kReach) {
    return nullptr;
  }
  if (std::abs(pointer.position.x() - shown.left()) <= kReach) {
    return &TimeRange::start;
  }
  return std::abs(pointer.position.x() - shown.right()) <= kReach ? &TimeRange::end : nullptr;
}

Hint OverviewLane::hintAt(const Pointer& pointer) {
  if (edgeAt(pointer) != nullptr) {
    return {tr("Drag to show more or less of the note."), Qt::SizeHorCursor};
  }
  return {tr("Drag or click to move through the note. Double-click to show all of it."), Qt::OpenHandCursor};
}

Drag OverviewLane::beginLeftDrag(const Pointer& pointer) {
  const TimeRange before = view().visible();
  const auto edge = edgeAt(pointer);
  if (edge == nullptr && !viewport().adjusted(-4, 0, 4, 0).contains(pointer.position)) {
    click(pointer);
  }
  return {[=, this, start = view().visible()](const Pointer& moved) {
            const Seconds step = timeAt(moved) - timeAt(pointer);
            TimeRange range{start.start + step, start.end + step};
            if (edge != nullptr) {
              range = start;
              range.*edge = std::clamp(range.*edge + step, view().whole().start, view().whole().end);
            }
            view().setVisible({std::min(range.start, range.end), std::max(range.start, range.end)});
          },
          {},
          [this, before] { view().setVisible(before); }};
}

void OverviewLane::click(const Pointer& pointer) {
  view().pan(timeAt(pointer) - (view().visible().start + view().visible().end) / 2);
}

void OverviewLane::doubleClick(const Pointer& /*pointer*/) {
  view().fit();
}

}  // namespace wavematch::ui
