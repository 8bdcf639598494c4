#pragma once

#include <QPainter>
#include <map>

#include "ui/controllers/stroke_controller.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// A stroke of the pointer along a lane, shown while it is made. Where it doubles back, the later pass
/// counts.
class Stroke {
 public:
  Stroke(Plot& lane, StrokeController& strokes) : lane_(&lane), strokes_(&strokes) {}

  struct Subject {
    CurveId curve = CurveId::Amplitude;
    Seconds duration = 0;  ///< Of the note.
    /// A gain or a pitch, for a height in the lane.
    std::function<double(double y)> valueAtY;
    std::function<bool(const Pointer&)> snaps;
  };

  Drag begin(const Pointer& pressed, const Subject& subject);
  void paint(QPainter& painter) const;

 private:
  void extendTo(QPointF position);
  std::vector<StrokeSample> samplesOf(const Subject& subject) const;
  void clear();

  Plot* lane_;
  StrokeController* strokes_;
  /// By the columns of `startMap_`, so that the view may be panned under the stroke.
  std::map<Index, double> heights_;
  PlotMap startMap_;
  QPointF last_;
  bool snapped_ = false;
};

}  // namespace wavematch::ui
