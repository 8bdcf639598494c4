#pragma once

#include <QWidget>

#include "ui/controllers/partial_controller.h"

namespace wavematch::ui {

/// A row of controls for the partial of the overtones lane, with the note's inharmonicity.
class PartialPicker : public QWidget {
 public:
  PartialPicker(const Document& document, PartialController& controller);
};

}  // namespace wavematch::ui
