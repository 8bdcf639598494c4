#pragma once

#include <QWidget>

namespace wavematch::ui {

/// Opens the table of gestures and keys, beside the work.
void showGestures(QWidget* parent);

/// Opens the manual that is installed beside the program, at its list of pages.
void showManual(QWidget* parent);

void showAbout(QWidget* parent);

}  // namespace wavematch::ui
