#pragma once

#include <QWidget>

#include "ui/controllers/cycle_controller.h"
#include "ui/document/view_state.h"

namespace wavematch::ui {

/// One period of the repeated wave, its harmonics and its pitch.
class CyclePanel : public QWidget {
 public:
  CyclePanel(Document& document, const ViewState& view, CycleController& cycle);
};

}  // namespace wavematch::ui
