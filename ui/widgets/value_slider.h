#pragma once

#include <QWidget>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// Puts the two side by side in `row`. They leave the wheel to whatever scrolls behind.
void layOutSliderAndField(QWidget& row, QSlider& slider, QWidget& field);

/// A slider with a number field beside it. The slider catches at its neutral value.
class ValueSlider : public QWidget {
 public:
  struct Scale {
    double low = 0;
    double high = 1;
    int steps = 1;
    bool logarithmic = false;
    int decimals = 0;
    QString suffix{};
    bool catches = true;  ///< Not if the steps beside the neutral value are too wide to lose.
  };

  /// `changed(value, held)` is called for each move, and once more when the slider is let go.
  ValueSlider(const QString& name, const QString& tip, Scale scale,
              std::function<void(double, bool)> changed);

  /// Shows a value without reporting it.
  void display(double value, double neutral);

 private:
  int stepOf(double value) const;
  double chosenValue() const;

  Scale scale_;
  double neutral_ = 0;
  QSlider* slider_;
  NumberField* field_;
};

}  // namespace wavematch::ui
