#pragma once

#include "ui/controllers/cycle_controller.h"
#include "ui/document/editing.h"

namespace wavematch::ui {

/// The green strip along the foot of the wave lane. It holds the mark of a note's one cycle, or its cycle
/// points. It is made for one event or one painting.
class CycleStrip {
 public:
  CycleStrip(Document& document, CycleController& cycles, const PlotMap& lane, const QFontMetrics& metrics);

  QRectF area() const { return area_; }
  /// The tab by which the one cycle's source is dragged; null if there is none.
  QRectF markTab() const;
  /// All but the points' handles.
  void paint(QPainter& painter, const Colours& colours) const;
  /// Says how to add a cycle point, while there is none.
  void paintInvitation(QPainter& painter, const Colours& colours) const;

  /// For a place in the strip that holds no handle.
  Hint hintAt(const Pointer& pointer) const;
  /// For a point's handle.
  Hint hintOnPoint(Index index) const;
  /// Whether dragging the point takes the recording's wave as it goes, or carries its own along.
  bool followsRecording(Index index) const;

  Drag dragMark(const Pointer& pressed) const;
  /// For a point that follows the recording. It carries its own wave while `snaps` does not hold.
  Drag dragPoint(Index index, const Pointer& pressed, std::function<bool(const Pointer&)> snaps) const;
  Drag dragNewPoint() const;

 private:
  Document* document_;
  CycleController* cycles_;
  PlotMap lane_;
  QRectF area_;
  int labelWidth_;
};

}  // namespace wavematch::ui
