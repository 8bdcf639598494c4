#pragma once

#include <QAbstractSpinBox>
#include <functional>

namespace wavematch::ui {

/// A field for a number with its unit. It takes any text, so that no sign or unit is dropped unseen, and
/// leaves the reading to its owner.
class QuantityField : public QAbstractSpinBox {
 public:
  /// `typed` gets the text once it is complete, and says if it took it. `stepped` gets the presses of the
  /// arrows.
  QuantityField(const QString& name, const QString& tip, std::function<bool(const QString&)> typed,
                std::function<void(int)> stepped);

  void display(const QString& text);
  void stepBy(int steps) override;

 protected:
  StepEnabled stepEnabled() const override { return StepUpEnabled | StepDownEnabled; }
  void keyPressEvent(QKeyEvent* event) override;

 private:
  /// False if the text was refused.
  bool finishTyping();

  std::function<bool(const QString&)> typed_;
  std::function<void(int)> stepped_;
  QString shown_;
};

}  // namespace wavematch::ui
