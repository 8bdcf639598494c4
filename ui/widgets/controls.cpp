#include "ui/widgets/controls.h"

#include <QApplication>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QMainWindow>
#include <algorithm>

namespace wavematch::ui {

NumberField::NumberField(const QString& name, const QString& tip, double low, double high, int decimals,
                         const QString& suffix) {
  describe(*this, name, tip);
  setDecimals(decimals);
  setRange(low, high);
  setSuffix(suffix);
  setKeyboardTracking(false);
  setFocusPolicy(Qt::StrongFocus);
  setMinimumWidth(fontMetrics().horizontalAdvance("00000000"));
}

void NumberField::display(double value) {
  const QSignalBlocker quiet(this);
  setValue(value);
}

void NumberField::onChange(std::function<void(double)> changed) {
  connect(this, &QDoubleSpinBox::valueChanged, this, std::move(changed));
}

void NumberField::leaveFocusWith(QWidget& home) {
  home_ = &home;
  setFocusPolicy(Qt::TabFocus);
  lineEdit()->installEventFilter(this);
}

bool NumberField::eventFilter(QObject* watched, QEvent* event) {
  if (watched == lineEdit() && event->type() == QEvent::MouseButtonPress) {
    setFocus(Qt::MouseFocusReason);
  }
  return QDoubleSpinBox::eventFilter(watched, event);
}

void NumberField::mouseReleaseEvent(QMouseEvent* event) {
  QDoubleSpinBox::mouseReleaseEvent(event);
  if (home_ != nullptr) {
    lineEdit()->deselect();
    if (hasFocus()) {
      home_->setFocus();
    }
  }
}

QValidator::State NumberField::validate(QString& text, int& position) const {
  text.replace('.', locale().decimalPoint()).replace(',', locale().decimalPoint());
  return QDoubleSpinBox::validate(text, position);
}

bool NumberField::event(QEvent* event) {
  // A click on an arrow leaves the focus here. Unless something is being typed, Undo is the window's.
  if (event->type() == QEvent::ShortcutOverride && !lineEdit()->isModified()) {
    const auto* key = static_cast<QKeyEvent*>(event);
    if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)) {
      event->ignore();
      return true;
    }
  }
  return QDoubleSpinBox::event(event);
}

void NumberField::keyPressEvent(QKeyEvent* event) {
  QDoubleSpinBox::keyPressEvent(event);
  if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
    home_ != nullptr ? home_->setFocus() : returnFocus(*this);
  }
}

void describe(QWidget& widget, const QString& name, const QString& tip) {
  widget.setAccessibleName(QString(name).remove('&').remove("…"));
  widget.setToolTip(tip);
}

void returnFocus(const QWidget& widget) {
  if (const auto* window = qobject_cast<QMainWindow*>(widget.window())) {
    window->centralWidget()->setFocus();
  }
}

void enterTypedValue() {
  if (const auto* field = qobject_cast<QAbstractSpinBox*>(QApplication::focusWidget())) {
    returnFocus(*field);
  }
}

QPushButton* makeButton(const QString& text, const QString& tip, std::function<void()> clicked) {
  auto* button = new QPushButton(text);
  describe(*button, text, tip);
  button->setFocusPolicy(Qt::TabFocus);
  button->setAutoDefault(false);
  QObject::connect(button, &QPushButton::clicked, button, std::move(clicked));
  return button;
}

QCheckBox* makeCheckBox(const QString& text, const QString& tip, std::function<void(bool)> clicked) {
  auto* box = new QCheckBox(text);
  describe(*box, text, tip);
  box->setFocusPolicy(Qt::TabFocus);
  QObject::connect(box, &QCheckBox::clicked, box, std::move(clicked));
  return box;
}

QComboBox* makeChoice(const QString& name, const QString& tip, const QStringList& items) {
  auto* choice = new QComboBox;
  describe(*choice, name, tip);
  choice->setFocusPolicy(Qt::TabFocus);
  choice->addItems(items);
  return choice;
}

QSlider* makeSlider(const QString& name, const QString& tip, int low, int high) {
  auto* slider = new QSlider(Qt::Horizontal);
  describe(*slider, name, tip);
  slider->setFocusPolicy(Qt::TabFocus);
  slider->setRange(low, high);
  slider->setPageStep(std::max(1, (high - low) / 10));
  return slider;
}

QLabel* makeText(const QString& text) {
  auto* label = new QLabel(text);
  label->setTextFormat(Qt::PlainText);
  label->setWordWrap(true);
  return label;
}

QWidget* makeRow(std::initializer_list<QWidget*> widgets) {
  auto* row = new QWidget;
  auto* layout = new QHBoxLayout(row);
  layout->setContentsMargins({});
  for (QWidget* widget : widgets) {
    widget != nullptr ? layout->addWidget(widget) : layout->addStretch();
  }
  return row;
}

QLabel* makeHeading(const QString& text) {
  QLabel* label = makeText(text);
  label->setWordWrap(false);
  QFont font = label->font();
  font.setBold(true);
  label->setFont(font);
  return label;
}

}  // namespace wavematch::ui
