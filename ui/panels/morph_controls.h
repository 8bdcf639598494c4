#pragma once

#include <QWidget>

#include "ui/controllers/morph_controller.h"

namespace wavematch::ui {

/// The morph's part of the Adjust tab. It is there only while a second sound is chosen.
class MorphControls : public QWidget {
 public:
  MorphControls(const Document& document, MorphController& morphing);
};

void askForSecondSound(QWidget& window, MorphController& morphing);

}  // namespace wavematch::ui
