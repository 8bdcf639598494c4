#pragma once

#include "ui/document/editing.h"
#include "ui/document/view_state.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// A plot on the shared time axis. It zooms and pans, and shows the range, cursor and playhead.
class Lane : public GesturePlot {
  Q_OBJECT

 public:
  /// All lanes have these side margins, so that their times line up.
  static constexpr int kLeftMargin = 58;
  static constexpr int kRightMargin = 6;

  Lane(Document& document, ViewState& view, const QString& name, int bottomMargin = 0);

  /// Whether some of its picture is still being worked out.
  virtual bool isDrawing() const { return false; }

 signals:
  void pointedAt(Seconds time);

 protected:
  /// How near, in pixels, a snap's target must be.
  static constexpr double kSnapPixels = 12;

  Document& document() const { return *document_; }
  ViewState& view() const { return *view_; }
  const Note& shownNote() const { return document().shown().mono; }

  Seconds timeAt(const Pointer& pointer) const { return map().valueAtX(pointer.position.x()); }
  /// Snapping is on, and neither Alt nor Shift is held.
  bool snaps(const Pointer& pointer) const;

  /// Whether marks are shown, and the frequency points in sight are few enough for a line across the lane.
  bool showsPointLines() const;

  /// As much of `step` as keeps `value` from leaving `range`.
  static double stepWithin(AxisRange range, double value, double step) {
    return std::clamp(step, std::min(0.0, range.low - value), std::max(0.0, range.high - value));
  }

  /// Adds a point and selects it, as one undo step.
  void addPoint(CurveId curve, Seconds time);

  /// A drag with the left button; the middle one pans.
  virtual Drag beginLeftDrag(const Pointer& /*pointer*/) { return {}; }
  virtual Drag beginRightDrag(const Pointer& /*pointer*/) { return {}; }
  /// By default it zooms the waves.
  virtual void zoomVertically(double factor, double pixelY);

  AxisRange xRange() const override { return {view().visible().start, view().visible().end}; }
  AxisStyle xStyle() const override { return {.labels = false}; }
  void paintOverlay(QPainter& painter) override;
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void zoom(double factor, double pixelX) override;
  void pan(double pixels) override;
  void scrolled(const Scroll& step) override;
  void mouseMoveEvent(QMouseEvent* event) override;

 private:
  Document* document_;
  ViewState* view_;
};

}  // namespace wavematch::ui
