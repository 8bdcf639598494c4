#pragma once

#include <QByteArray>
#include <QWidget>

/// The visible lanes inside `canvas` over their time axis, black on white whatever the theme, 170 mm wide.
namespace wavematch::ui {

/// At 600 dots an inch.
QByteArray pngOf(QWidget& canvas);
/// As vectors.
QByteArray pdfOf(QWidget& canvas);

}  // namespace wavematch::ui
