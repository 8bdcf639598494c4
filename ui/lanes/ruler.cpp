#include "ui/lanes/ruler.h"

#include <QApplication>
#include <QPainter>

#include "ui/lanes/channel_switch.h"

namespace wavematch::ui {
namespace {

constexpr int kStripHeight = 9;

int labelHeight() {
  return QFontMetrics(QApplication::font()).height() + 4;
}

}  // namespace

Ruler::Ruler(Document& document, ViewState& view) : Lane(document, view, tr("Ruler"), labelHeight()) {
  setFixedHeight(kStripHeight + labelHeight());
  // The margin is otherwise empty, so a stereo note takes no more room than a mono one.
  constexpr int kInset = 2;
  (new ChannelSwitch(document, this))
      ->setGeometry(kInset, kInset, kLeftMargin - 2 * kInset, height() - 2 * kInset);
}

void Ruler::paintOverlay(QPainter& painter) {
  const PlotMap plot = map();
  painter.fillRect(plot.area, colours().grid);
  if (const TimeRange range = view().range(); !range.empty()) {
    const QRectF band(plot.pointOf(range.start, 2), plot.pointOf(range.end, 1));
    painter.fillRect(band.intersected(plot.area), palette().color(QPalette::Active, QPalette::Highlight));
  }
  Lane::paintOverlay(painter);
}

std::optional<Seconds> Ruler::endOpposite(const Pointer& pointer) const {
  const TimeRange range = view().range();
  const auto near = [&](Seconds time) {
    return !range.empty() && std::abs(map().xOf(time) - pointer.position.x()) <= 5;
  };
  if (near(range.start)) {
    return range.end;
  }
  return near(range.end) ? std::optional(range.start) : std::nullopt;
}

Hint Ruler::hintAt(const Pointer& pointer) {
  return {tr("Drag to mark a range to play or loop. Click to clear it and play from here."),
          endOpposite(pointer) ? Qt::SizeHorCursor : Qt::IBeamCursor};
}

Drag Ruler::beginLeftDrag(const Pointer& pointer) {
  return {[this, anchor = endOpposite(pointer).value_or(timeAt(pointer))](const Pointer& moved) {
            view().setRange({std::min(anchor, timeAt(moved)), std::max(anchor, timeAt(moved))});
          },
          [this] {
            if (!view().playhead()) {
              view().setCursor(0);  // Playing then starts at the range's start.
            }
          },
          [this, before = view().range()] { view().setRange(before); }};
}

void Ruler::click(const Pointer& pointer) {
  view().setRange({});
  view().setCursor(timeAt(pointer));
}

}  // namespace wavematch::ui
