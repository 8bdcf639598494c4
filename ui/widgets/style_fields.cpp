#include "ui/widgets/style_fields.h"

namespace wavematch::ui {
namespace {

constexpr int kGapOfSettings = 14;
constexpr int kGapOfSettingRows = 2;
constexpr double kMillisecondsOfSecond = 1000;
constexpr double kPercentOfWhole = 100;

}  // namespace

StyleFields::StyleFields(std::function<void(const Change&)> changed)
    : changed_(std::move(changed)),
      ending_(makeChoice(tr("Ending"),
                         tr("What a key does when it is let go: fade, or end as its recording did"),
                         {tr("Fade"), tr("As recorded")})),
      legato_(makeCheckBox(tr("Legato"), tr("Slur keys that overlap into one voice, with no new attack"),
                           [this](bool on) {
                             style_.legato = on;
                             changed_({style_, tr("Change Legato"), false});
                           })),
      layout_(new QBoxLayout(QBoxLayout::LeftToRight, this)) {
  auto* bend = new NumberField(tr("Bend range"), tr("How many semitones the pitch bend reaches each way"), 0,
                               kWidestBendRange, 0);
  bend->setPrefix("±");
  auto* release = new NumberField(tr("Release time"), tr("How long a key fades once it is let go"),
                                  kShortestRelease, kLongestRelease, 3, tr(" s"));
  release->setSingleStep(0.05);
  auto* glide = new NumberField(tr("Glide time"), tr("How long a slur takes from one key to the next"),
                                kMillisecondsOfSecond * kQuickestSlur, kMillisecondsOfSecond * kSlowestSlur,
                                0, tr(" ms"));
  glide->setSingleStep(10);
  auto* variety = new NumberField(tr("Variety"), tr("How much the repeats of a key differ"), 0,
                                  kPercentOfWhole, 0, tr(" %"));
  variety->setSingleStep(5);
  connect(ending_, &QComboBox::activated, this, [this](int index) {
    style_.ending = static_cast<Ending>(index);
    changed_({style_, tr("Change Ending"), false});
  });
  halves_ = {makeRow({addNumber(tr("Bend"), bend, &PlayingStyle::bendRange, 1),
                      addNumber(tr("Release"), release, &PlayingStyle::release, 1),
                      makeRow({new QLabel(tr("Ending")), ending_})}),
             makeRow({legato_, addNumber(tr("Glide"), glide, &PlayingStyle::glide, kMillisecondsOfSecond),
                      addNumber(tr("Variety"), variety, &PlayingStyle::variety, kPercentOfWhole)})};
  layout_->setContentsMargins({});
  layout_->setSpacing(kGapOfSettings);
  for (QWidget* half : halves_) {
    half->layout()->setSpacing(kGapOfSettings);
    layout_->addWidget(half, 0, Qt::AlignLeft);
  }
  layout_->addStretch();
}

QWidget* StyleFields::addNumber(const QString& label, NumberField* field, double PlayingStyle::* setting,
                                double scale) {
  field->onChange([=, this](double value) {
    style_.*setting = value / scale;
    changed_({style_, tr("Change %1").arg(label), true});
  });
  showNumbers_.emplace_back([=, this] { field->display(scale * style_.*setting); });
  return makeRow({new QLabel(label), field});
}

void StyleFields::display(PlayingStyle style) {
  style_ = style;
  for (const auto& showNumber : showNumbers_) {
    showNumber();
  }
  ending_->setCurrentIndex(static_cast<int>(style.ending));
  legato_->setChecked(style.legato);
}

void StyleFields::leaveFocusWith(QWidget& keys) {
  for (QDoubleSpinBox* field : findChildren<QDoubleSpinBox*>()) {
    dynamic_cast<NumberField&>(*field).leaveFocusWith(keys);
  }
}

QSize StyleFields::minimumSizeHint() const {
  return {std::max(halves_[0]->sizeHint().width(), halves_[1]->sizeHint().width()),
          QWidget::minimumSizeHint().height()};
}

void StyleFields::resizeEvent(QResizeEvent* /*event*/) {
  const bool fits =
      width() >= halves_[0]->sizeHint().width() + kGapOfSettings + halves_[1]->sizeHint().width();
  layout_->setDirection(fits ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
  layout_->setSpacing(fits ? kGapOfSettings : kGapOfSettingRows);
}

}  // namespace wavematch::ui
