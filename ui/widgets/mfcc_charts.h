#pragma once

#include <QFocusEvent>
#include <QKeyEvent>

#include "core/timbre/mfcc.h"
#include "ui/widgets/chart.h"

namespace wavematch::ui {

/// A map of `count` trajectories after the level.
ChartContent trajectoryContent(const Mfcc& mfcc, Index count);

/// Offsets to six trajectories in whole steps, drawn with the mouse or set with the keys.
class DifferencePlane : public Chart {
 public:
  explicit DifferencePlane(std::function<void()> changed);

  /// What is to be added to the target, a row for each coefficient after the level.
  const Rows& offsets() const { return content().cells; }
  void reset() override;

 protected:
  Drag beginDrag(const Pointer& pointer, Qt::MouseButton button) override;
  void keyPressEvent(QKeyEvent* event) override;
  void paintOverlay(QPainter& painter) override;
  void focusInEvent(QFocusEvent* /*event*/) override { redraw(Layer::Overlay); }
  void focusOutEvent(QFocusEvent* /*event*/) override { redraw(Layer::Overlay); }

 private:
  static constexpr int kRows = 6;
  static constexpr int kColumns = 8;

  void raise(int steps);

  std::function<void()> changed_;
  QPoint cell_;
};

}  // namespace wavematch::ui
