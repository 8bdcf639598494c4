#pragma once

#include "ui/controllers/messages.h"
#include "ui/document/document.h"
#include "ui/widgets/quantity_field.h"

namespace wavematch::ui {

/// The selected point's exact time and value.
class PointPanel : public QWidget {
 public:
  PointPanel(Document& document, Messages& messages);

 private:
  void refresh();
  /// These two return false if the text cannot be read.
  bool typeTime(const QString& text);
  bool typeValue(const QString& text);
  void moveBy(Seconds step);
  void setValue(PointId id, double value);
  void stepValue(int steps);
  std::optional<PointId> onlySelected() const;

  Document* document_;
  Messages* messages_;
  QLabel* heading_;
  QLabel* valueCaption_;
  QuantityField* time_;
  QuantityField* value_;
  QCheckBox* locked_;
};

}  // namespace wavematch::ui
