#pragma once

#include "ui/lanes/handles.h"
#include "ui/lanes/lane.h"
#include "ui/lanes/selection_frame.h"

namespace wavematch::ui {

/// A lane with points that are selected, dragged and nudged. Subclasses say where they are drawn.
class PointLane : public Lane {
 public:
  PointLane(Document& document, ViewState& view, const QString& name);

  /// Where a point's handle is drawn.
  QPointF handleOf(PointId id) const;

  /// Round the selected points that are shown here, if there are several.
  std::optional<SelectionFrame> selectionFrame() const;

  /// Selects the next or the previous point of the curves being edited, and then of the cycle points. False
  /// past the last.
  bool selectNeighbour(bool forward);
  void selectAll();
  /// Moves the selected points by some pixels.
  void nudge(QPointF pixels);
  /// Adds a point to the curve being edited.
  void addPointAt(Seconds time);

 protected:
  /// All that have handles here, and those that Tab and a double-click apply to.
  virtual std::vector<CurveId> shownCurves() const = 0;
  virtual std::vector<CurveId> editedCurves() const = 0;
  /// The height of a point of `curve` with `value`.
  virtual double yOfValue(CurveId curve, double value) const = 0;
  /// The other way round. Nothing for a curve whose handles all lie at one height.
  virtual std::optional<double> valueAtY(CurveId curve, double y) const = 0;
  /// No drag takes a point out of this.
  virtual QRectF pointArea() const { return map().area; }
  /// Where a point of `moved` would rest instead, if a target is near.
  virtual Point snapped(const Note& moved, PointId id) const { return pointOf(moved, id); }
  /// What else follows once a point that is dragged alone has snapped.
  virtual Note settled(const Note& moved, PointId /*id*/) const { return moved; }

  /// Of points that lie on one another, the selected one.
  std::optional<PointId> handleAt(QPointF position) const;
  /// The edited curve that passes nearest to the pointer, if any is edited.
  std::optional<CurveId> curveNear(const Pointer& pointer) const;
  /// Drags the selected points of `start`, led by `leader`.
  Drag dragPoints(const QString& name, const Note& start, PointId leader, const PointIds& points,
                  const Pointer& pressed);
  /// If the pointer is on a grip of the selection's frame, what that does.
  std::optional<Hint> hintOnFrame(const Pointer& pointer) const;
  std::optional<Drag> dragOnFrame(const Pointer& pointer);
  void paintHandles(QPainter& painter) const;

  Drag beginLeftDrag(const Pointer& pointer) override;
  /// Puts a point at the pointer, and drags it.
  Drag beginRightDrag(const Pointer& pointer) override;
  void click(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;
  void paintOverlay(QPainter& painter) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void leaveEvent(QEvent* event) override;
  void focusInEvent(QFocusEvent* event) override;
  void focusOutEvent(QFocusEvent* event) override;
  bool focusNextPrevChild(bool next) override;

 private:
  PointIds shownSelection() const;
  /// The loudest of them, or the first if none has a level.
  PointId leaderOf(const PointIds& points) const;
  /// The value of a point whose handle has gone down by `pixels`.
  double valueMoved(CurveId curve, double value, double pixels) const;
  /// The highest value to which a point may be taken from `value`: that of the lane's edge, unless it is
  /// beyond.
  double ceilingFor(CurveId curve, double value) const;
  /// The highest for the leader, at which the first of the points has reached its ceiling.
  double ceilingOfLeader(const Note& start, PointId leader, const PointIds& points) const;
  /// Whether the pointer is on the curve, or on its mirror image across the zero line.
  bool isOnCurve(CurveId curve, const Pointer& pointer) const;
  /// The others go as far up or down on the screen as the leader does.
  Note withLeaderAt(const Note& start, PointId leader, const PointIds& points, Point to) const;
  /// The same, snapped if the pointer asks for it.
  void previewLeaderAt(const Note& start, PointId leader, const PointIds& points, Point to,
                       const Pointer& pointer);
  /// The handles of the shown curves that lie within the lane's width, the edited curves' last.
  std::vector<Handle> visibleHandles() const;
  /// Points that lie on one another are picked in turn. False if none of those here is the selected one.
  bool selectNextInPile(QPointF position);
  Drag dragRubberBand(const Pointer& pressed);

  QRectF rubberBand_;
  std::optional<PointId> hovered_;
  std::optional<QPointF> pointer_;  ///< Dense points show near it.
  bool marksFocus_ = false;
};

}  // namespace wavematch::ui
