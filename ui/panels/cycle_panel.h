#pragma once

#include <QWidget>

#include "ui/controllers/cycle_controller.h"

namespace wavematch::ui {

/// One period of the repeated wave, its harmonics and its pitch.
class CyclePanel : public QWidget {
 public:
  CyclePanel(Document& document, CycleController& cycle);
};

}  // namespace wavematch::ui
