#pragma once

#include <QByteArray>

#include "ui/window/canvas.h"

/// The visible lanes over their time axis, black on white whatever the theme, 170 mm wide.
namespace wavematch::ui {

/// At 600 dots an inch.
QByteArray pngOf(Canvas& canvas);
/// As vectors.
QByteArray pdfOf(Canvas& canvas);

}  // namespace wavematch::ui
