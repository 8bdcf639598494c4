#pragma once

#include "ui/lanes/lane.h"

namespace wavematch::ui {

/// The times. A click sets the cursor; a drag marks the range, whose two handles set its fades.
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
  void doubleClick(const Pointer& pointer) override;

 private:
  using Fade = std::optional<Seconds> Fades::*;

  struct Handle {
    Fade fade;
    double x;
  };

  /// There are none on a range that is too narrow for them.
  std::vector<Handle> handles() const;
  /// Null if the pointer is on no handle.
  Fade fadeAt(const Pointer& pointer) const;
  Drag beginFadeDrag(Fade fade);
  void paintRange(QPainter& painter);
  /// The range's other end, if the pointer is on one.
  std::optional<Seconds> endOpposite(const Pointer& pointer) const;
};

}  // namespace wavematch::ui
