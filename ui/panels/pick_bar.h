#pragma once

#include <QFrame>
#include <QKeyEvent>
#include <vector>

#include "ui/controllers/partial_controller.h"

namespace wavematch::ui {

/// The controls for the picked partials.
class PickBar : public QFrame {
 public:
  PickBar(PartialController& partials, QWidget* parent);
};

/// A small change of the picked partials, and its key.
struct PickStep {
  QString text;
  QKeyCombination key;
  PartialController::Settings by;
};

std::vector<PickStep> pickSteps();

/// Does what a key means for the picked partials. False if it means nothing.
bool applyPickKey(PartialController& partials, const QKeyEvent& event);

}  // namespace wavematch::ui
