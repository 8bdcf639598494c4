#include "ui/widgets/quantity_field.h"

#include <QLineEdit>
#include <utility>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

QuantityField::QuantityField(const QString& name, const QString& tip,
                             std::function<bool(const QString&)> typed, std::function<void(int)> stepped)
    : typed_(std::move(typed)), stepped_(std::move(stepped)) {
  describe(*this, name, tip);
  setFocusPolicy(Qt::StrongFocus);
  connect(this, &QAbstractSpinBox::editingFinished, this, &QuantityField::finishTyping);
}

void QuantityField::display(const QString& text) {
  shown_ = text;
  lineEdit()->setText(text);
  lineEdit()->setCursorPosition(0);
}

bool QuantityField::finishTyping() {
  const QString typed = text();
  if (typed == shown_) {
    return true;
  }
  display(shown_);
  return typed_(typed);
}

void QuantityField::stepBy(int steps) {
  finishTyping();
  stepped_(steps);
}

void QuantityField::keyPressEvent(QKeyEvent* event) {
  if (event->key() == Qt::Key_Escape) {
    display(shown_);
  }
  if (event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter) {
    QAbstractSpinBox::keyPressEvent(event);
  } else if (finishTyping()) {
    returnFocus(*this);
  } else {
    selectAll();  // Outside the field, the next try would be taken for shortcuts.
  }
}

}  // namespace wavematch::ui
