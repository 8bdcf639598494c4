#include "ui/lanes/point_lane.h"

#include <QMouseEvent>
#include <QPainter>

#include "core/model/edits/anchoring.h"
#include "core/model/edits/group_edits.h"

namespace wavematch::ui {

PointLane::PointLane(Document& document, ViewState& view, const QString& name) : Lane(document, view, name) {
  setFocusPolicy(Qt::StrongFocus);
  connect(&document, &Document::noteChanged, this, [this] { redraw(Layer::Live); });
  connect(&document, &Document::selectionChanged, this, [this] { redraw(Layer::Live); });
}

QPointF PointLane::handleOf(PointId id) const {
  const PlotMap plot = map();
  const Point& point = pointOf(shownNote(), id);
  // A point beyond the vertical zoom waits at the edge, where it can still be grasped.
  const double y = std::max(plot.area.top() + kHandleRadius,
                            std::min(yOfValue(id.curve, point.value), plot.area.bottom() - kHandleRadius));
  return {plot.xOf(point.time), y};
}

std::vector<Handle> PointLane::visibleHandles() const {
  const std::vector<CurveId> edited = editedCurves();
  const auto isEdited = [&edited](CurveId id) { return std::ranges::count(edited, id) > 0; };
  std::vector<CurveId> curves = shownCurves();
  std::ranges::stable_partition(curves, std::not_fn(isEdited));
  std::vector<Handle> handles;
  for (const CurveId id : curves) {
    const Curve& curve = curveOf(shownNote(), id);
    const Index end = curve.countUpTo(view().visible().end);
    for (Index i = std::max<Index>(0, curve.countUpTo(view().visible().start) - 1); i < end; ++i) {
      handles.push_back({{id, i},
                         handleOf({id, i}),
                         isEdited(id),
                         document().selection().contains({id, i}),
                         curve[i].locked});
    }
  }
  return handles;
}

std::optional<PointId> PointLane::handleAt(QPointF position) const {
  const std::vector<PointId> pile = handlesAt(visibleHandles(), position);
  const auto selected =
      std::ranges::find_if(pile, [this](PointId id) { return document().selection().contains(id); });
  if (pile.empty()) {
    return std::nullopt;
  }
  return selected != pile.end() ? *selected : pile.front();
}

void PointLane::paintHandles(QPainter& painter) const {
  if (showsMarks()) {
    (printing() ? drawAllHandles : drawHandles)(painter, visibleHandles(), colours());
  }
}

PointIds PointLane::shownSelection() const {
  PointIds points = document().selection();
  std::erase_if(points,
                [shown = shownCurves()](PointId id) { return std::ranges::count(shown, id.curve) == 0; });
  return points;
}

PointId PointLane::leaderOf(const PointIds& points) const {
  return std::ranges::max(
      points, {}, [this](PointId id) { return valueAtY(id.curve, 0) ? pointOf(shownNote(), id).value : -1; });
}

std::optional<SelectionFrame> PointLane::selectionFrame() const {
  PointIds points = shownSelection();
  if (points.size() < 2 || view().mode() == EditMode::Trace || !rubberBand_.isNull()) {
    return std::nullopt;
  }
  QPolygonF places;
  for (const PointId id : points) {
    places << handleOf(id);
  }
  return SelectionFrame(std::move(points), places.boundingRect(), map().area);
}

std::optional<Hint> PointLane::hintOnFrame(const Pointer& pointer) const {
  const auto frame = selectionFrame();
  const auto grip = frame ? frame->gripAt(pointer.position) : std::nullopt;
  if (!grip) {
    return std::nullopt;
  }
  return grip == SelectionFrame::Grip::Top
             ? Hint{tr("Drag to scale the selected points: levels in proportion, and a vibrato in depth."),
                    Qt::SizeVerCursor}
             : Hint{tr("Drag to stretch the selected points in time. The pitch stays."), Qt::SizeHorCursor};
}

std::optional<Drag> PointLane::dragOnFrame(const Pointer& pointer) {
  const auto frame = selectionFrame();
  const auto grip = frame ? frame->gripAt(pointer.position) : std::nullopt;
  if (!frame || !grip) {
    return std::nullopt;
  }
  // The loudest point follows the pointer, and up is louder even where its handle lies below the zero line.
  const PointId leader = leaderOf(shownSelection());
  return frame->drag(*grip, document(), pointer,
                     [this, curve = leader.curve, value = pointOf(shownNote(), leader).value](double rise) {
                       constexpr double kPixelsToDouble = 60;
                       if (!valueAtY(curve, 0) || value == 0) {
                         return 1 + rise / kPixelsToDouble;
                       }
                       const double moved = valueMoved(
                           curve, value, yOfValue(curve, value) > yOfValue(curve, 0) ? rise : -rise);
                       return std::min(moved, ceilingFor(curve, value)) / value;
                     });
}

void PointLane::mouseMoveEvent(QMouseEvent* event) {
  Lane::mouseMoveEvent(event);
  hovered_ = event->buttons() == Qt::NoButton ? handleAt(event->position()) : std::nullopt;
  pointer_ = event->position();
  redraw(Layer::Overlay);
}

void PointLane::leaveEvent(QEvent* event) {
  Lane::leaveEvent(event);
  hovered_.reset();
  pointer_.reset();
  redraw(Layer::Overlay);
}

void PointLane::paintOverlay(QPainter& painter) {
  Lane::paintOverlay(painter);
  if (printing()) {
    return;
  }
  if (pointer_) {
    drawDenseHandles(painter, visibleHandles(), *pointer_, colours());
  }
  const QColor colour = palette().color(QPalette::Active, QPalette::Highlight);
  painter.setBrush(Qt::NoBrush);
  painter.setPen(QPen(colour, 2));
  if (marksFocus_) {
    painter.drawRect(map().area.adjusted(1, 1, -1, -1));
  }
  if (hovered_ && hasPoint(shownNote(), *hovered_) && !document().selection().contains(*hovered_)) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.drawEllipse(handleOf(*hovered_), kGraspPixels - 1, kGraspPixels - 1);
    painter.restore();
  }
  if (const auto frame = selectionFrame()) {
    frame->paint(painter, colours());
  }
  if (!rubberBand_.isNull()) {
    painter.setPen(QPen(colour, 0));
    painter.setBrush(withAlpha(colour, 0.15F));
    painter.drawRect(rubberBand_);
  }
}

double PointLane::valueMoved(CurveId curve, double value, double pixels) const {
  return pixels == 0 ? value : valueAtY(curve, yOfValue(curve, value) + pixels).value_or(value);
}

double PointLane::ceilingFor(CurveId curve, double value) const {
  const QRectF area = pointArea();
  return std::max(
      {value, valueAtY(curve, area.top()).value_or(value), valueAtY(curve, area.bottom()).value_or(value)});
}

double PointLane::ceilingOfLeader(const Note& start, PointId leader, const PointIds& points) const {
  const LevelScale scale = levelScale();
  const double own = pointOf(start, leader).value;
  double ceiling = ceilingFor(leader.curve, own);
  for (const PointId id : points) {
    if (const double value = pointOf(start, id).value; valueAtY(id.curve, 0) && value > 0) {
      const double most = ceilingFor(id.curve, value);
      ceiling = std::min(ceiling,
                         scale.inDecibels() ? std::max(own, scale.floor) * most / value : own + most - value);
    }
  }
  return ceiling;
}

Note PointLane::withLeaderAt(const Note& start, PointId leader, const PointIds& points, Point to) const {
  const Point from = pointOf(start, leader);
  to.value = std::min(to.value, ceilingOfLeader(start, leader, points));
  const LevelScale scale = levelScale();
  if (!scale.inDecibels() || !valueAtY(leader.curve, 0)) {
    return withPointsMoved(start, points, to.time - from.time, to.value - from.value);
  }
  PointIds levels = points;
  std::erase_if(levels, [this](PointId id) { return !valueAtY(id.curve, 0); });
  const Note moved = withPointsScaled(withPointsMoved(start, points, to.time - from.time, 0), levels,
                                      std::max(to.value, scale.floor) / std::max(from.value, scale.floor));
  return withPointValue(moved, leader, to.value);
}

Drag PointLane::beginLeftDrag(const Pointer& pointer) {
  const auto grasped = handleAt(pointer.position);
  if (!grasped) {
    return pointer.doubled ? beginRightDrag(pointer) : dragRubberBand(pointer);
  }
  // Another lane's points are on another scale.
  PointIds points = shownSelection();
  if (!points.contains(*grasped) && !pointer.modifiers.testFlag(Qt::ControlModifier)) {
    points.clear();
  }
  points.insert(*grasped);
  document().select(points);
  return dragPoints(points.size() == 1 ? tr("Move Point") : tr("Move Points"), shownNote(), *grasped, points,
                    pointer);
}

std::optional<CurveId> PointLane::curveNear(const Pointer& pointer) const {
  const std::vector<CurveId> curves = editedCurves();
  const auto distance = [&](CurveId id) {
    return std::abs(yOfValue(id, curveOf(shownNote(), id).valueAt(timeAt(pointer))) - pointer.position.y());
  };
  return curves.empty() ? std::nullopt : std::optional(std::ranges::min(curves, {}, distance));
}

Drag PointLane::beginRightDrag(const Pointer& pointer) {
  const std::optional<CurveId> curve = curveNear(pointer);
  if (!curve || pointer.position.x() < kLeftMargin) {
    return {};
  }
  const Insertion added = withAnchoredPointAt(shownNote(), *curve, timeAt(pointer));
  const Point from = pointOf(added.note, added.point);
  // Over a wave that is drawn above or below the points' own, the same height in their area is meant.
  const QRectF area = pointArea();
  const double below = std::floor((pointer.position.y() - area.top()) / area.height()) * area.height();
  const double shift = map().area.contains(pointer.position) && area != map().area ? below : 0;
  // The side on which it began stays the upper one, so that it can be dragged down to silence.
  const double zero = yOfValue(*curve, 0);
  const bool mirrored = valueAtY(*curve, pointer.position.y() - shift).value_or(0) < 0;
  return editDrag(document(), tr("Add Point"), [=, this](const Pointer& moved) {
    const double y = mirrored ? 2 * zero - (moved.position.y() - shift) : moved.position.y() - shift;
    const Point to{timeAt(moved), valueAtY(added.point.curve, y).value_or(from.value)};
    previewLeaderAt(added.note, added.point, {added.point}, to, moved);
  });
}

void PointLane::previewLeaderAt(const Note& start, PointId leader, const PointIds& points, Point to,
                                const Pointer& pointer) {
  Note moved = withLeaderAt(start, leader, points, to);
  if (snaps(pointer)) {
    moved = withLeaderAt(start, leader, points, snapped(moved, leader));
    moved = points.size() == 1 ? settled(moved, leader) : moved;
  }
  document().preview(ShownChannel(std::move(moved)), points);
}

Drag PointLane::dragPoints(const QString& name, const Note& start, PointId leader, const PointIds& points,
                           const Pointer& pressed) {
  const Point from = pointOf(start, leader);
  const Seconds pressedTime = timeAt(pressed);
  // Not zero for a handle that waits at the edge: it comes to the pointer.
  const double hidden = start == shownNote() ? handleOf(leader).y() - yOfValue(leader.curve, from.value) : 0;
  return editDrag(document(), name, [=, this](const Pointer& pointer) {
    const Point to{
        from.time + timeAt(pointer) - pressedTime,
        valueMoved(leader.curve, from.value, pointer.position.y() - pressed.position.y() + hidden)};
    previewLeaderAt(start, leader, points, to, pointer);
  });
}

Drag PointLane::dragRubberBand(const Pointer& pressed) {
  const PointIds before = document().selection();
  const auto hide = [this] {
    rubberBand_ = {};
    redraw(Layer::Overlay);
  };
  return {[=, this](const Pointer& pointer) {
            rubberBand_ = QRectF(pressed.position, pointer.position).normalized();
            PointIds points = pressed.modifiers.testFlag(Qt::ControlModifier) ? before : PointIds();
            for (const Handle& handle : visibleHandles()) {
              if (rubberBand_.contains(handle.place)) {
                points.insert(handle.id);
              }
            }
            document().select(points);
            redraw(Layer::Overlay);
          },
          hide,
          [=, this] {
            document().select(before);
            hide();
          }};
}

bool PointLane::selectNextInPile(QPointF position) {
  const std::vector<PointId> pile = handlesAt(visibleHandles(), position);
  const PointIds& selection = document().selection();
  const auto selected = selection.size() == 1 ? std::ranges::find(pile, *selection.begin()) : pile.end();
  if (selected != pile.end()) {
    document().select({selected + 1 == pile.end() ? pile.front() : *(selected + 1)});
  }
  return selected != pile.end();
}

void PointLane::click(const Pointer& pointer) {
  if (hintOnFrame(pointer) ||
      (!pointer.modifiers.testFlag(Qt::ControlModifier) && selectNextInPile(pointer.position))) {
    return;
  }
  PointIds points = pointer.modifiers.testFlag(Qt::ControlModifier) ? document().selection() : PointIds();
  if (const auto id = handleAt(pointer.position); id && points.erase(*id) == 0) {
    points.insert(*id);
  }
  document().select(points);
}

bool PointLane::isOnCurve(CurveId curve, const Pointer& pointer) const {
  constexpr double kOnCurvePixels = 4;
  const double zero = yOfValue(curve, 0);
  const double height =
      std::abs(yOfValue(curve, curveOf(shownNote(), curve).valueAt(timeAt(pointer))) - zero);
  return !valueAtY(curve, 0) || std::abs(std::abs(pointer.position.y() - zero) - height) <= kOnCurvePixels;
}

void PointLane::doubleClick(const Pointer& pointer) {
  const std::vector<CurveId> curves = editedCurves();
  const auto present = handleAt(pointer.position);
  if (present && std::ranges::count(curves, present->curve) > 0) {
    selectNextInPile(pointer.position);
  } else if (const std::optional<CurveId> curve = curveNear(pointer); curve && isOnCurve(*curve, pointer)) {
    addPoint(*curve, timeAt(pointer));
  } else if (const Drag placing = beginRightDrag(pointer); placing.move) {
    placing.move(pointer);
    placing.finish();
  }
}

}  // namespace wavematch::ui
