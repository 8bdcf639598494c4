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

/// Writes every one of `pixels`, which lie in rows with one pixel for each column.
void rasterise(std::span<ColumnRows> columns, const WaveStyle& style, std::span<QRgb> pixels);

}  // namespace wavematch::ui
