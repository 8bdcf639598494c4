#pragma once

#include "ui/controllers/wave_renderer.h"
#include "ui/lanes/lane.h"
#include "ui/lanes/level_axis.h"

namespace wavematch::ui {

/// The recording less the synthetic wave, on the waves' own scale: what is still unmatched.
class DifferenceLane : public Lane {
 public:
  DifferenceLane(Document& document, ViewState& view, WaveRenderer& waves);

 protected:
  AxisRange yRange() const override;
  LevelScale levelScale() const override { return axis().scale; }
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;

 private:
  LevelAxis axis() const { return {fullScale_, view()}; }

  WaveRenderer* waves_;
  double fullScale_ = 1;
};

}  // namespace wavematch::ui
