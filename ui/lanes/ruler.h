#pragma once

#include "ui/lanes/lane.h"

namespace wavematch::ui {

/// The times. A click sets the cursor; a drag marks the range.
class Ruler : public Lane {
 public:
  Ruler(Document& document, ViewState& view);

 protected:
  AxisRange yRange() const override { return {1, 2}; }
  AxisStyle xStyle() const override { return {.unit = " s"}; }
  AxisStyle yStyle() const override { return {.grid = false, .labels = false}; }
  void paintOverlay(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginLeftDrag(const Pointer& pointer) override;
  void click(const Pointer& pointer) override;

 private:
  /// The range's other end, if the pointer is on one.
  std::optional<Seconds> endOpposite(const Pointer& pointer) const;
};

}  // namespace wavematch::ui
