#pragma once

#include <QPainter>

#include "core/timbre/mfcc.h"
#include "core/timbre/principal_axes.h"
#include "ui/widgets/colours.h"

namespace wavematch::ui {

/// Fills `area` with a grid of signed values, the first row at the bottom: the recording's colour above zero
/// and the synthetic wave's below, at full strength from ±`scale`.
void drawCells(QPainter& painter, const QRectF& area, const Rows& cells, double scale,
               const Colours& colours);

/// A row for each of `count` coefficients from index `first`.
Rows trajectoriesOf(const Mfcc& mfcc, Index first, Index count);

}  // namespace wavematch::ui
