#pragma once

#include "ui/lanes/lane.h"
#include "ui/lanes/stroke.h"

namespace wavematch::ui {

/// The pitch of the recording and of the synthetic wave, in cents from the note's pitch. A drag
/// retunes the stretch between two frequency points, or traces a new course.
class PitchLane : public Lane {
 public:
  PitchLane(Document& document, ViewState& view, StrokeController& strokes);

 protected:
  AxisRange yRange() const override { return range_; }
  AxisStyle yStyle() const override;
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginLeftDrag(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;
  void zoomVertically(double factor, double pixelY) override;

 private:
  /// Those of the recording and of the note.
  AxisRange loudPitches() const;
  void fitRange();
  /// Fits the range again if an edit has left it far too narrow or too wide.
  void followEdit();

  Stroke stroke_;
  Hertz reference_ = 440;
  AxisRange range_{-30, 30};
  bool zoomed_ = false;  ///< By the user, who then keeps that range.
};

}  // namespace wavematch::ui
