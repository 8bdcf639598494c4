#pragma once

#include <QWidget>

namespace wavematch::ui {

/// Opens the table of gestures and keys, beside the work.
void showGestures(QWidget* parent);

void showAbout(QWidget* parent);

}  // namespace wavematch::ui
