#pragma once

#include <QWidget>

#include "ui/controllers/layer_controller.h"

namespace wavematch::ui {

/// A row of controls for the picked partial, with the note's inharmonicity.
class PartialPicker : public QWidget {
 public:
  PartialPicker(const Document& document, LayerController& layers);
};

}  // namespace wavematch::ui
