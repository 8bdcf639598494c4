#include "ui/tools/weight_editor.h"

#include <QFormLayout>
#include <QGridLayout>

namespace wavematch::ui {
namespace {

constexpr int kSliderSteps = 200;

}  // namespace

WeightEditor::WeightEditor()
    : shape_(makeChoice(tr("Shape to draw"), tr("Shape 1 sets the spectrum, and shape 2 the attack"), {})),
      subset_(makeChoice(tr("Harmonics to draw"), tr("The others stay as they are"),
                         {tr("All harmonics"), tr("Odd harmonics"), tr("Even harmonics")})),
      harmonic_(
          new NumberField(tr("Harmonic"), tr("The one that the sliders move"), 1, kEnvelopeHarmonics, 0)),
      chart_(new Chart(tr("Weights across the harmonics"),
                       tr("Draw over the bars. The shade is the range within the set."))) {
  auto* sliders = new QFormLayout;
  sliders->addRow(tr("&Harmonic"), harmonic_);
  for (int i = 0; i < kShapeCount; ++i) {
    shape_->addItem(tr("Shape %1").arg(i + 1));
    sliders_.at(i) =
        makeSlider(tr("Weight %1").arg(i + 1), tr("How much of shape %1 this harmonic has").arg(i + 1),
                   -kSliderSteps, kSliderSteps);
    sliders_.at(i)->setMinimumWidth(8 * fontMetrics().height());
    sliders->addRow(tr("Shape &%1").arg(i + 1), sliders_.at(i));
    connect(sliders_.at(i), &QSlider::valueChanged, this, [this, i](int value) {
      weights_[harmonic()][i] = reaches_[i] * value / kSliderSteps;
      refresh();
      emit edited();
    });
  }
  auto* layout = new QGridLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(chart_, 0, 0);
  layout->addWidget(makeRow({new QLabel(tr("Draw")), shape_, subset_, nullptr}), 1, 0);
  layout->addLayout(sliders, 0, 1, 2, 1);
  layout->setColumnStretch(0, 1);
  setEnabled(false);

  chart_->onPoint([this](QPointF here, QPointF before) { draw(here, before); });
  connect(shape_, &QComboBox::activated, this, &WeightEditor::refresh);
  harmonic_->onChange([this](double) {
    refresh();
    emit harmonicChosen();
  });
}

Index WeightEditor::harmonic() const {
  return std::min<Index>(nearestWhole(harmonic_->value()), std::ssize(weights_)) - 1;
}

void WeightEditor::setWeights(Rows weights, const Shapes& shapes) {
  weights_ = std::move(weights);
  shapes_ = &shapes;
  reaches_.assign(shapes.bases.size(), 1e-3);
  for (Index i = 0; i < std::ssize(reaches_); ++i) {
    for (Index k = 0; k < std::ssize(weights_); ++k) {
      const WeightRange range = rangeOf(shapes, k, i);
      reaches_[i] = std::max(reaches_[i], 1.3 * std::max({std::abs(weights_[k][i]), range.high, -range.low}));
    }
  }
  setEnabled(true);
  refresh();
}

void WeightEditor::draw(QPointF here, QPointF before) {
  const Index shape = std::min<Index>(shape_->currentIndex(), std::ssize(reaches_) - 1);
  const Index last = std::min(std::ssize(weights_), nearestWhole(std::max(here.x(), before.x())));
  for (Index k = std::max<Index>(1, nearestWhole(std::min(here.x(), before.x()))); k <= last; ++k) {
    if (subset_->currentIndex() == 0 || k % 2 == subset_->currentIndex() % 2) {
      const double share = here.x() == before.x() || k == nearestWhole(here.x())
                               ? 1
                               : std::clamp((k - before.x()) / (here.x() - before.x()), 0.0, 1.0);
      weights_[k - 1][shape] = std::lerp(before.y(), here.y(), share);
      harmonic_->display(static_cast<double>(k));
    }
  }
  refresh();
  emit edited();
}

void WeightEditor::refresh() {
  const Index shape = std::min<Index>(shape_->currentIndex(), std::ssize(reaches_) - 1);
  Series range{
      .name = tr("The set"), .ink = {&Colours::recording}, .y = {}, .first = 1, .kind = Series::Kind::Shade};
  Series own{
      .name = tr("This note"), .ink = {&Colours::synthetic}, .y = {}, .first = 1, .kind = Series::Kind::Bars};
  for (Index k = 0; k < std::ssize(weights_); ++k) {
    range.low.push_back(rangeOf(*shapes_, k, shape).low);
    range.y.push_back(rangeOf(*shapes_, k, shape).high);
    own.y.push_back(weights_[k][shape]);
  }
  chart_->display({.series = {range, own},
                   .y = AxisRange{(shape == 0 ? -0.05 : -1) * reaches_[shape], reaches_[shape]},
                   .xStyle = countingAxis(std::ssize(weights_), 2)});
  chart_->setMarker(harmonic() + 1);
  for (Index i = 0; i < kShapeCount; ++i) {
    const QSignalBlocker quiet(sliders_.at(i));
    sliders_.at(i)->setEnabled(i < std::ssize(reaches_));
    sliders_.at(i)->setValue(
        i < std::ssize(reaches_)
            ? static_cast<int>(nearestWhole(kSliderSteps * weights_[harmonic()][i] / reaches_[i]))
            : 0);
  }
}

}  // namespace wavematch::ui
