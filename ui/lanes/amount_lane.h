#pragma once

#include "ui/controllers/morph_controller.h"
#include "ui/lanes/lane.h"

namespace wavematch::ui {

/// The amount of a morph along the note. It is there only while the amount is drawn.
class AmountLane : public Lane {
 public:
  AmountLane(Document& document, ViewState& view, MorphController& morphing);

  QString title() const;
  /// Where an amount at a share of the note's length is shown.
  QPointF placeOf(const Point& point) const;

 protected:
  AxisRange yRange() const override;
  AxisStyle yStyle() const override;
  void paintLive(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginLeftDrag(const Pointer& pointer) override;
  void click(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;
  void zoomVertically(double /*factor*/, double /*pixelY*/) override {}
  bool event(QEvent* event) override;
  bool focusNextPrevChild(bool next) override;
  void keyPressEvent(QKeyEvent* event) override;

 private:
  const Curve& amount() const { return morphing_->morph().amount; }
  Point pointUnder(const Pointer& pointer) const;
  std::optional<Index> handleAt(const Pointer& pointer) const;
  /// `curveFor` gives the curve for each place of the pointer.
  Drag dragOf(std::function<Curve(const Pointer&)> curveFor);
  void select(Index index);
  void addAmountPoint(Point point);
  void removeAmountPoint(Index index);

  MorphController* morphing_;
  Index selected_ = 0;
};

}  // namespace wavematch::ui
