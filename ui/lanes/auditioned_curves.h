#pragma once

#include "ui/controllers/audition.h"
#include "ui/widgets/drawing.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// The curves of the Curves tab as they lie on the recording, with the grips of the one that is heard.
class AuditionedCurves {
 public:
  AuditionedCurves(Audition& audition, const PlotMap& map, Seconds duration)
      : audition_(&audition), map_(map), duration_(duration) {}

  /// Returns their names, for the legend.
  std::vector<LegendEntry> paint(QPainter& painter, const Colours& colours, bool printing) const;
  void paintGrips(QPainter& painter, const Colours& colours) const;

  /// Empty unless the heard curve has a formula.
  std::vector<QPointF> grips() const;
  std::optional<Hint> hintAt(const Pointer& pointer) const;
  std::optional<Drag> dragAt(const Pointer& pressed) const;

 private:
  /// With a point for each pixel in sight.
  Curve sampled(const Formula& formula) const;
  std::optional<Index> gripAt(QPointF position) const;

  Audition* audition_;
  PlotMap map_;
  Seconds duration_;
};

}  // namespace wavematch::ui
