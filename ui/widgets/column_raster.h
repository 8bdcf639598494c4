#pragma once

#include "ui/widgets/drawing.h"

namespace wavematch::ui {

/// The rows that one column covers. Its outline runs from `top` to `innerTop`, and from `innerBottom` to
/// `bottom`.
struct ColumnRows {
  double top = 0;
  double innerTop = 0;
  double innerBottom = 0;
  double bottom = 0;

  bool empty() const { return bottom <= top; }
};

/// There is one column for each device pixel across `area`, and the rows count from its top.
void drawColumns(QPainter& painter, const QRectF& area, std::span<ColumnRows> columns,
                 const WaveStyle& style);

}  // namespace wavematch::ui
