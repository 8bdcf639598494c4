#pragma once

#include <QPainter>

#include "ui/document/document.h"
#include "ui/widgets/gesture_plot.h"

namespace wavematch::ui {

/// The overview of a whole file of which the note is a part, with its notes marked. A click opens one of
/// them, and a drag any stretch. It is hidden while the note is the whole file.
class TakeStrip : public GesturePlot {
  Q_OBJECT

 public:
  explicit TakeStrip(const Document& document);

 signals:
  void excerptWanted(TimeRange times);

 protected:
  AxisRange xRange() const override;
  AxisRange yRange() const override { return {-fullScale_, 2 * fullScale_}; }
  AxisStyle xStyle() const override { return {.grid = false, .labels = false}; }
  AxisStyle yStyle() const override { return xStyle(); }
  void paintBackdrop(QPainter& painter) override;
  void paintOverlay(QPainter& painter) override;
  Hint hintAt(const Pointer& pointer) override;
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void click(const Pointer& pointer) override;

 private:
  Seconds timeAt(const Pointer& pointer) const;
  const FoundNote* noteAt(const Pointer& pointer) const;
  QRectF bandOf(TimeRange times) const;

  const Document* document_;
  std::shared_ptr<const Take> take_ = std::make_shared<const Take>();
  double fullScale_ = 1;
  TimeRange dragged_;
};

}  // namespace wavematch::ui
