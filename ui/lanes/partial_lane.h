#pragma once

#include <QPainter>
#include <QShowEvent>

#include "core/analysis/pitch/partial_course.h"
#include "ui/controllers/layer_controller.h"
#include "ui/lanes/point_lane.h"

namespace wavematch::ui {

/// The picked partial against the recording's: its level in amplitude mode, its detuning in frequency mode.
class PartialLane : public PointLane {
 public:
  PartialLane(Document& document, ViewState& view, const LayerController& layers, Messages& messages);

  bool isDrawing() const override { return job_.running(); }

 protected:
  AxisRange yRange() const override;
  AxisStyle yStyle() const override { return {.unit = showsDetuning() ? " ¢" : ""}; }
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void showEvent(QShowEvent* event) override;

  std::vector<CurveId> shownCurves() const override;
  std::vector<CurveId> editedCurves() const override { return shownCurves(); }
  double yOfValue(CurveId curve, double value) const override;
  std::optional<double> valueAtY(CurveId curve, double y) const override;
  Point snapped(const Note& moved, PointId id) const override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginLeftDrag(const Pointer& pointer) override;

 private:
  bool showsDetuning() const { return view().mode() == EditMode::Frequency; }
  std::optional<PartialId> partial() const { return layers_->picked(); }
  void fitRanges();
  void trace();

  const LayerController* layers_;
  PartialCourse course_;
  std::optional<PartialId> traced_;
  double topLevel_ = 1;
  AxisRange detunings_{-20, 20};
  Job job_;
};

}  // namespace wavematch::ui
