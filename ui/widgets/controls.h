#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QKeyEvent>
#include <QLabel>
#include <QPushButton>
#include <QSlider>
#include <QWidget>
#include <functional>

/// Controls that come with a tooltip and an accessible name. Buttons take the focus from the keyboard
/// only, so that after a click the Space key still plays.
namespace wavematch::ui {

/// A number field that takes a decimal point or comma, and reports a value only when it is complete.
class NumberField : public QDoubleSpinBox {
 public:
  NumberField(const QString& name, const QString& tip, double low, double high, int decimals,
              const QString& suffix = {});

  /// Shows a value without reporting it.
  void display(double value);
  void onChange(std::function<void(double)> changed);
  /// The arrows then take no focus, and Return gives it to `home`.
  void leaveFocusWith(QWidget& home);

 protected:
  QValidator::State validate(QString& text, int& position) const override;
  bool event(QEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;

 private:
  QWidget* home_ = nullptr;
};

QPushButton* makeButton(const QString& text, const QString& tip, std::function<void()> clicked);
QCheckBox* makeCheckBox(const QString& text, const QString& tip, std::function<void(bool)> clicked);
QComboBox* makeChoice(const QString& name, const QString& tip, const QStringList& items);
QSlider* makeSlider(const QString& name, const QString& tip, int low, int high);

/// Plain text that wraps; whatever it is given is never read as markup.
QLabel* makeText(const QString& text = {});
QLabel* makeHeading(const QString& text);

/// A row with no margins. A null stands for a stretch.
QWidget* makeRow(std::initializer_list<QWidget*> widgets);

void describe(QWidget& widget, const QString& name, const QString& tip);

/// Gives the keyboard back to the middle of the main window that holds `widget`.
void returnFocus(const QWidget& widget);
/// Enters what is being typed into a field, which a shortcut would otherwise leave out.
void enterTypedValue();

}  // namespace wavematch::ui
