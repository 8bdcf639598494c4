#include "ui/widgets/value_slider.h"

#include <QHBoxLayout>
#include <cmath>

namespace wavematch::ui {
namespace {

constexpr int kStepsOfCatch = 1;  // To each side of the neutral value.

}  // namespace

ValueSlider::ValueSlider(const QString& name, const QString& tip, Scale scale,
                         std::function<void(double, bool)> changed)
    : scale_(std::move(scale)),
      slider_(makeSlider(name, tip, 0, scale_.steps)),
      field_(new NumberField(tr("%1 value").arg(name), tip, scale_.low, scale_.high, scale_.decimals,
                             scale_.suffix)) {
  constexpr double kStepOfFactor = 0.1;
  field_->setSingleStep(scale_.logarithmic ? std::max(kStepOfFactor, std::pow(10, -scale_.decimals))
                                           : (scale_.high - scale_.low) / scale_.steps);
  field_->setFixedWidth(fontMetrics().horizontalAdvance("-00.00 dB0000"));
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(slider_, 1);
  layout->addWidget(field_);
  setFocusProxy(slider_);
  slider_->installEventFilter(this);
  field_->installEventFilter(this);

  const auto slide = [this, changed] { changed(chosenValue(), slider_->isSliderDown()); };
  connect(slider_, &QSlider::valueChanged, this, slide);
  connect(slider_, &QSlider::sliderReleased, this, [this, changed] { changed(field_->value(), false); });
  field_->onChange([changed = std::move(changed)](double value) { changed(value, false); });
}

int ValueSlider::stepOf(double value) const {
  const double share = scale_.logarithmic ? std::log(value / scale_.low) / std::log(scale_.high / scale_.low)
                                          : (value - scale_.low) / (scale_.high - scale_.low);
  return static_cast<int>(std::lrint(share * scale_.steps));
}

double ValueSlider::chosenValue() const {
  if (std::abs(slider_->value() - stepOf(neutral_)) <= (slider_->isSliderDown() ? kStepsOfCatch : 0)) {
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

bool ValueSlider::eventFilter(QObject* watched, QEvent* event) {
  if (event->type() == QEvent::Wheel) {
    event->ignore();
    return true;
  }
  return QWidget::eventFilter(watched, event);
}

}  // namespace wavematch::ui
