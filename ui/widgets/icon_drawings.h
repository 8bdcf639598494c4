#pragma once

#include <QPainter>

#include "ui/widgets/colours.h"
#include "ui/widgets/icons.h"

namespace wavematch::ui {

inline constexpr double kSymbolSide = 16;

/// In a square of that side at the origin.
void drawSymbol(QPainter& painter, Symbol symbol, const Colours& colours);

}  // namespace wavematch::ui
