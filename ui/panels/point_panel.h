#pragma once

#include "ui/document/document.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// The selected point's exact time and value.
class PointPanel : public QWidget {
 public:
  explicit PointPanel(Document& document);

 private:
  void refresh();
  std::optional<PointId> onlySelected() const;

  Document* document_;
  QLabel* heading_;
  QLabel* valueCaption_;
  NumberField* time_;
  NumberField* value_;
  QCheckBox* locked_;
};

}  // namespace wavematch::ui
