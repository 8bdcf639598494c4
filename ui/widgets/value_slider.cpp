#include "ui/widgets/value_slider.h"

#include <QHBoxLayout>
#include <cmath>

#include "core/dsp/units.h"

namespace wavematch::ui {
namespace {

constexpr int kStepsOfCatch = 1;  // To each side of the neutral value.

class WheelPasser : public QObject {
 public:
  using QObject::QObject;

  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    if (event->type() != QEvent::Wheel) {
      return false;
    }
    event->ignore();
    return true;
  }
};

}  // namespace

void layOutSliderAndField(QWidget& row, QSlider& slider, QWidget& field) {
  field.setFixedWidth(row.fontMetrics().horizontalAdvance("-00.00 dB0000"));
  auto* layout = new QHBoxLayout(&row);
  layout->setContentsMargins({});
  layout->addWidget(&slider, 1);
  layout->addWidget(&field);
  row.setFocusProxy(&slider);
  auto* passer = new WheelPasser(&row);
  slider.installEventFilter(passer);
  field.installEventFilter(passer);
}

ValueSlider::ValueSlider(const QString& name, const QString& tip, Scale scale,
                         std::function<void(double, bool)> changed)
    : scale_(std::move(scale)),
      slider_(makeSlider(name, tip, 0, scale_.steps)),
      field_(new NumberField(tr("%1 value").arg(name), tip, scale_.low, scale_.high, scale_.decimals,
                             scale_.suffix)) {
  constexpr double kStepOfFactor = 0.1;
  field_->setSingleStep(scale_.logarithmic ? std::max(kStepOfFactor, std::pow(10, -scale_.decimals))
                                           : (scale_.high - scale_.low) / scale_.steps);
  layOutSliderAndField(*this, *slider_, *field_);

  const auto slide = [this, changed] { changed(chosenValue(), slider_->isSliderDown()); };
  connect(slider_, &QSlider::valueChanged, this, slide);
  connect(slider_, &QSlider::sliderReleased, this, [this, changed] { changed(field_->value(), false); });
  field_->onChange([changed = std::move(changed)](double value) { changed(value, false); });
}

int ValueSlider::stepOf(double value) const {
  const double share = scale_.logarithmic ? std::log(value / scale_.low) / std::log(scale_.high / scale_.low)
                                          : (value - scale_.low) / (scale_.high - scale_.low);
  return static_cast<int>(nearestWhole(share * scale_.steps));
}

double ValueSlider::chosenValue() const {
  if (std::abs(slider_->value() - stepOf(neutral_)) <=
      (slider_->isSliderDown() && scale_.catches ? kStepsOfCatch : 0)) {
    return neutral_;
  }
  const double share = static_cast<double>(slider_->value()) / scale_.steps;
  const double value = scale_.logarithmic ? scale_.low * std::pow(scale_.high / scale_.low, share)
                                          : std::lerp(scale_.low, scale_.high, share);
  // As the field shows it.
  const double parts = std::pow(10, scale_.decimals);
  return std::round(value * parts) / parts;
}

void ValueSlider::display(double value, double neutral) {
  neutral_ = neutral;
  if (value != field_->value()) {
    field_->display(value);
  }
  if (!slider_->isSliderDown() && chosenValue() != value) {
    const QSignalBlocker blocker(slider_);
    slider_->setValue(stepOf(value));
  }
}

}  // namespace wavematch::ui
