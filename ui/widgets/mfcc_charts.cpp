#include "ui/widgets/mfcc_charts.h"

#include <utility>

#include "ui/widgets/cell_map.h"

namespace wavematch::ui {
namespace {

AxisStyle coefficientAxis(Index count) {
  AxisStyle style{.grid = false};
  for (Index q = 0; q < count; q += count / 7 + 1) {
    style.ticks.push_back({q + 0.5, QString("c%1").arg(q + 2)});
  }
  return style;
}

}  // namespace

ChartContent trajectoryContent(const Mfcc& mfcc, Index count) {
  return {.x = AxisRange{0, Mfcc::timeOf(mfcc.size())},
          .y = AxisRange{0, static_cast<double>(count)},
          .xStyle = {.grid = false, .unit = " s"},
          .yStyle = coefficientAxis(count),
          .cells = trajectoriesOf(mfcc, 1, count),
          .cellScale = 12};
}

DifferencePlane::DifferencePlane(std::function<void()> changed)
    : Chart(tr("Difference plane: draw to change the target"),
            tr("Draw to raise the target's coefficients, with Ctrl to lower them. Or "
               "use the arrows, + and −.")),
      changed_(std::move(changed)) {
  setFocusPolicy(Qt::StrongFocus);
  DifferencePlane::reset();
}

void DifferencePlane::reset() {
  display({.x = AxisRange{0, kColumns},
           .y = AxisRange{0, kRows},
           .xStyle = {.grid = false, .ticks = {{0.5, tr("Start")}, {kColumns - 0.5, tr("End")}}},
           .yStyle = coefficientAxis(kRows),
           .cells = Rows(kRows, Row(kColumns)),
           .cellScale = 16});
}

void DifferencePlane::raise(int steps) {
  ChartContent next = content();
  next.cells[cell_.y()][cell_.x()] += steps;
  display(std::move(next));
  changed_();
}

Drag DifferencePlane::beginDrag(const Pointer& pointer, Qt::MouseButton /*button*/) {
  // A stroke changes each cell that it crosses once.
  return {[this, last = valuesAt(pointer), crossed = QList<QPoint>()](const Pointer& moved) mutable {
    const QPointF from = std::exchange(last, valuesAt(moved));
    for (int part = 0; part <= 4 * kColumns; ++part) {
      const QPointF place = from + (last - from) * part / (4 * kColumns);
      cell_ = {std::min(static_cast<int>(place.x()), kColumns - 1),
               std::min(static_cast<int>(place.y()), kRows - 1)};
      if (!crossed.contains(cell_)) {
        crossed << cell_;
        raise(moved.modifiers.testFlag(Qt::ControlModifier) ? -1 : 1);
      }
    }
  }};
}

void DifferencePlane::keyPressEvent(QKeyEvent* event) {
  const auto along = [key = event->key()](int up, int down) {
    return static_cast<int>(key == up) - static_cast<int>(key == down);
  };
  const QPoint step(along(Qt::Key_Right, Qt::Key_Left), along(Qt::Key_Up, Qt::Key_Down));
  if (const int change = along(Qt::Key_Plus, Qt::Key_Minus) + along(Qt::Key_Equal, 0); change != 0) {
    raise(change);
  } else if (!step.isNull()) {
    cell_ = {std::clamp(cell_.x() + step.x(), 0, kColumns - 1),
             std::clamp(cell_.y() + step.y(), 0, kRows - 1)};
    redraw(Layer::Overlay);
  } else {
    Chart::keyPressEvent(event);
  }
}

void DifferencePlane::paintOverlay(QPainter& painter) {
  for (int row = 0; row < kRows; ++row) {
    for (int column = 0; column < kColumns; ++column) {
      const QRectF cell(map().pointOf(column, row + 1), map().pointOf(column + 1, row));
      painter.setPen(hasFocus() && cell_ == QPoint(column, row) ? colours().text : colours().grid);
      painter.drawRect(cell.adjusted(0, 0, -1, -1));
      painter.setPen(colours().text);
      painter.drawText(
          cell, Qt::AlignCenter,
          offsets()[row][column] == 0 ? QString() : QString::asprintf("%+.0f", offsets()[row][column]));
    }
  }
}

}  // namespace wavematch::ui
