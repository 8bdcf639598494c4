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
  AxisStyle yStyle() const override { return {.unit = " ¢"}; }
  void paintBackdrop(QPainter& painter) override;
  void paintLive(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginLeftDrag(const Pointer& pointer) override;
  void doubleClick(const Pointer& pointer) override;

 private:
  void fitRange();

  Stroke stroke_;
  Hertz reference_ = 440;
  AxisRange range_{-30, 30};
};

}  // namespace wavematch::ui
