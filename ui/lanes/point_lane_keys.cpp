// What the keyboard and the Edit menu do in a `PointLane`.

#include <QFocusEvent>

#include "ui/lanes/point_lane.h"

namespace wavematch::ui {

void PointLane::focusInEvent(QFocusEvent* event) {
  marksFocus_ = event->reason() == Qt::TabFocusReason || event->reason() == Qt::BacktabFocusReason;
  redraw(Layer::Overlay);
}

void PointLane::focusOutEvent(QFocusEvent* /*event*/) {
  marksFocus_ = false;
  redraw(Layer::Overlay);
}

void PointLane::addPointAt(Seconds time) {
  if (const std::vector<CurveId> curves = editedCurves(); !curves.empty()) {
    const PointIds& selection = document().selection();
    const bool follows = !selection.empty() && std::ranges::count(curves, selection.begin()->curve) > 0;
    addPoint(follows ? selection.begin()->curve : curves.front(), time);
    view().reveal(time);
  }
}

bool PointLane::selectNeighbour(bool forward) {
  std::vector<CurveId> curves = editedCurves();
  std::ranges::copy_if(shownCurves(), std::back_inserter(curves),
                       [](CurveId id) { return id == CurveId::Cycle; });
  std::vector<PointId> order;
  for (const CurveId curve : curves) {
    for (Index i = 0; i < curveOf(shownNote(), curve).size(); ++i) {
      order.push_back({curve, i});
    }
  }
  if (!forward) {
    std::ranges::reverse(order);
  }
  std::size_t next = order.size();
  while (next > 0 && !document().selection().contains(order[next - 1])) {
    --next;
  }
  if (next == order.size()) {
    return false;
  }
  document().select({order[next]});
  view().reveal(pointOf(shownNote(), order[next]).time);
  return true;
}

bool PointLane::focusNextPrevChild(bool next) {
  if (selectNeighbour(next)) {
    return true;
  }
  document().select({});  // So that Tab starts again from the first point when it comes back.
  return Lane::focusNextPrevChild(next);
}

void PointLane::selectAll() {
  PointIds points;
  for (const CurveId curve : editedCurves()) {
    for (Index i = 0; i < curveOf(shownNote(), curve).size(); ++i) {
      points.insert({curve, i});
    }
  }
  document().select(points);
}

void PointLane::nudge(QPointF pixels) {
  const PointIds points = shownSelection();
  if (points.empty()) {
    return;
  }
  const PointId leader = leaderOf(points);
  // Zoomed out, a pixel is several periods: too coarse for lining up waves.
  const Seconds pixel = 1 / map().xScale();
  const Seconds step =
      leader.curve == CurveId::Frequency ? std::min(pixel, 0.02 / shownNote().cycle.frequency) : pixel;
  const Point from = pointOf(shownNote(), leader);
  const Point to{from.time + pixels.x() * step, valueMoved(leader.curve, from.value, pixels.y())};
  document().edit(tr("Nudge"), ShownChannel(withLeaderAt(shownNote(), leader, points, to)), true);
}

}  // namespace wavematch::ui
