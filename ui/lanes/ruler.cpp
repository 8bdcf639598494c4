#include "ui/lanes/ruler.h"

#include <QApplication>
#include <QPainter>

#include "core/adjust/region.h"
#include "ui/lanes/channel_switch.h"
#include "ui/widgets/drawing.h"

namespace wavematch::ui {
namespace {

constexpr int kStripHeight = 11;
constexpr double kFadeHandleSize = 8;
constexpr double kReachOfFadeHandle = 6;
constexpr double kInsetOfFadeHandle = 11;  // At least, so that the range's ends can still be grasped.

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
  connect(&view, &ViewState::fadesChanged, this, [this] { redraw(Layer::Overlay); });
}

std::vector<Ruler::Handle> Ruler::handles() const {
  const TimeRange range = view().range();
  const double left = map().xOf(range.start) + kInsetOfFadeHandle;
  const double right = map().xOf(range.end) - kInsetOfFadeHandle;
  if (range.empty() || right - left < 2 * kFadeHandleSize) {
    return {};
  }
  const Region region(document().note(), range, view().fades());
  return {{&Fades::in, std::clamp(map().xOf(range.start + region.fadeIn()), left, right - kFadeHandleSize)},
          {&Fades::out, std::clamp(map().xOf(range.end - region.fadeOut()), left + kFadeHandleSize, right)}};
}

Ruler::Fade Ruler::fadeAt(const Pointer& pointer) const {
  const std::vector<Handle> both = handles();
  if (both.empty() || pointer.position.y() > map().area.bottom() + kReachOfFadeHandle / 2) {
    return nullptr;
  }
  const double x = pointer.position.x();
  const Handle nearer = 2 * x < both.front().x + both.back().x ? both.front() : both.back();
  return std::abs(x - nearer.x) <= kReachOfFadeHandle ? nearer.fade : nullptr;
}

void Ruler::paintRange(QPainter& painter) {
  const PlotMap plot = map();
  const TimeRange range = view().range();
  const Region region(document().note(), range, view().fades());
  const QColor marked = palette().color(QPalette::Active, QPalette::Highlight);
  const QRectF band = QRectF(plot.pointOf(range.start, 2), plot.pointOf(range.end, 1)).intersected(plot.area);
  painter.fillRect(band, withAlpha(marked, 0.25F));
  painter.save();
  painter.setClipRect(plot.area);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(Qt::NoPen);
  painter.setBrush(marked);
  // Only what is in sight: in a deep zoom the corners lie too far out to be drawn.
  const TimeRange seen{std::max(range.start, view().visible().start),
                       std::min(range.end, view().visible().end)};
  if (!seen.empty()) {
    QPolygonF ramps{plot.pointOf(seen.start, 1)};
    for (const Seconds corner :
         {range.start, range.start + region.fadeIn(), range.end - region.fadeOut(), range.end}) {
      const Seconds time = std::clamp(corner, seen.start, seen.end);
      ramps << plot.pointOf(time, 1 + region.weightAt(time));
    }
    painter.drawPolygon(ramps << plot.pointOf(seen.end, 1));
  }
  painter.setPen(colours().text);
  painter.setBrush(palette().base());
  for (const Handle& handle : handles()) {
    painter.drawEllipse(QPointF(handle.x, plot.area.center().y()), kFadeHandleSize / 2, kFadeHandleSize / 2);
  }
  painter.restore();
}

void Ruler::paintOverlay(QPainter& painter) {
  const PlotMap plot = map();
  painter.fillRect(plot.area, colours().grid);
  if (!view().range().empty()) {
    paintRange(painter);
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
  if (const Fade fade = fadeAt(pointer)) {
    const Region region(document().note(), view().range(), view().fades());
    const bool in = fade == &Fades::in;
    return {
        (in ? tr("An adjustment fades in for %L1 s. Drag to change that, or double-click for a quick fade.")
            : tr("An adjustment fades out for %L1 s. Drag to change that, or double-click for a quick fade."))
            .arg(in ? region.fadeIn() : region.fadeOut(), 0, 'f', 2),
        Qt::PointingHandCursor};
  }
  return {tr("Drag to mark a range to play or loop. Click to clear it and play from here."),
          endOpposite(pointer) ? Qt::SizeHorCursor : Qt::IBeamCursor};
}

Drag Ruler::beginFadeDrag(Fade fade) {
  const Fades before = view().fades();
  return {[this, fade, before](const Pointer& moved) {
            const TimeRange range = view().range();
            const bool in = fade == &Fades::in;
            const double pixels =
                in ? moved.position.x() - map().xOf(range.start) : map().xOf(range.end) - moved.position.x();
            const Seconds length = in ? timeAt(moved) - range.start : range.end - timeAt(moved);
            view().moveFades(withFadeSet(before, fade, pixels > kInsetOfFadeHandle ? length : 0, range),
                             true);
            emit hinted((in ? tr("Fade in: %L1 s") : tr("Fade out: %L1 s"))
                            .arg((view().fades().*fade).value_or(0), 0, 'f', 2));
          },
          [this] { view().moveFades(view().fades(), false); },
          [this, before] { view().moveFades(before, false); }};
}

Drag Ruler::beginLeftDrag(const Pointer& pointer) {
  if (const Fade fade = fadeAt(pointer)) {
    return beginFadeDrag(fade);
  }
  const std::optional<Seconds> otherEnd = endOpposite(pointer);
  return {[this, anchor = otherEnd.value_or(timeAt(pointer)),
           fades = otherEnd ? view().fades() : Fades()](const Pointer& moved) {
            view().setRange({std::min(anchor, timeAt(moved)), std::max(anchor, timeAt(moved))}, fades);
          },
          [this] {
            if (!view().playhead()) {
              view().setCursor(0);  // Playing then starts at the range's start.
            }
          },
          [this, range = view().range(), fades = view().fades()] { view().setRange(range, fades); }};
}

void Ruler::click(const Pointer& pointer) {
  if (fadeAt(pointer) == nullptr) {
    view().setRange({});
    view().setCursor(timeAt(pointer));
  }
}

void Ruler::doubleClick(const Pointer& pointer) {
  if (const Fade fade = fadeAt(pointer)) {
    view().moveFades(withFadeSet(view().fades(), fade, 0, view().range()), false);
  }
}

}  // namespace wavematch::ui
