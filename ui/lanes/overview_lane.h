#pragma once

#include "ui/controllers/wave_renderer.h"
#include "ui/lanes/lane.h"

namespace wavematch::ui {

/// The whole note, with the visible stretch as a window to drag and resize.
class OverviewLane : public Lane {
 public:
  OverviewLane(Document& document, ViewState& view, WaveRenderer& waves);

 protected:
  AxisRange xRange() const override { return {view().whole().start, view().whole().end}; }
  AxisRange yRange() const override { return {-fullScale_, fullScale_}; }
  AxisStyle xStyle() const override { return {.grid = false, .labels = false}; }
  AxisStyle yStyle() const override { return xStyle(); }
  void paintBackdrop(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginLeftDrag(const Pointer& pointer) override;
  void click(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;

 private:
  QRectF viewport() const;
  /// The end of the visible stretch that lies under the pointer, or null.
  Seconds TimeRange::* edgeAt(const Pointer& pointer) const;

  WaveRenderer* waves_;
  double fullScale_ = 1;
};

}  // namespace wavematch::ui
