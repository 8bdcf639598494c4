#pragma once

#include <QComboBox>
#include <QWidget>

#include "ui/controllers/partial_controller.h"

namespace wavematch::ui {

/// A row of controls for the partial of the overtones lane, with the note's inharmonicity.
class PartialPicker : public QWidget {
 public:
  PartialPicker(const Document& document, PartialController& controller);

  /// While the table of partials is shown, the drop-down list gives way.
  void setListWanted(bool wanted);

 private:
  QComboBox* list_;
  bool listWanted_ = true;
};

}  // namespace wavematch::ui
