#include "ui/widgets/quantity_field.h"

#include <QLineEdit>
#include <utility>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

QuantityField::QuantityField(const QString& name, const QString& tip,
                             std::function<void(const QString&)> typed, std::function<void(int)> stepped)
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

void QuantityField::finishTyping() {
  if (const QString typed = text(); typed != shown_) {
    display(shown_);
    typed_(typed);
  }
}

void QuantityField::stepBy(int steps) {
  finishTyping();
  stepped_(steps);
}

void QuantityField::keyPressEvent(QKeyEvent* event) {
  if (event->key() == Qt::Key_Escape) {
    display(shown_);
  }
  QAbstractSpinBox::keyPressEvent(event);
  if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
    returnFocus(*this);
  }
}

}  // namespace wavematch::ui
