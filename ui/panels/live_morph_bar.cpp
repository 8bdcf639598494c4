#include "ui/panels/live_morph_bar.h"

#include <QHBoxLayout>
#include <QPointer>

#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {
namespace {

constexpr int kStepsOfLiveMorph = 127;  // Those of a controller.
constexpr int kMorphWatchMs = 40;

}  // namespace

LiveMorphBar::LiveMorphBar(Keyboard& keyboard)
    : keyboard_(&keyboard),
      slider_(makeSlider(tr("Live morph"), tr("Move the keys toward the second sound, as controller 16 does"),
                         0, kStepsOfLiveMorph)),
      choose_(makeButton({}, {}, [this] { askForFile(); })),
      clear_(makeButton("×", {}, [&keyboard] { keyboard.clearSecondSound(); })) {
  setAcceptDrops(true);
  describe(*choose_, tr("Second sound of the keys"), {});
  describe(*clear_, tr("Clear the second sound"), tr("Put the second sound away"));
  clear_->setFixedWidth(clear_->sizeHint().height());
  slider_->setMinimumWidth(3 * fontMetrics().height());
  slider_->setMaximumWidth(14 * fontMetrics().height());
  amount_->setAccessibleName(tr("Amount of the live morph"));
  amount_->setFixedWidth(fontMetrics().horizontalAdvance(tr("%1 %").arg(100)));
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins({});
  row->addWidget(new QLabel(tr("Live morph")));
  row->addWidget(slider_, 1);
  row->addWidget(amount_);
  row->addWidget(choose_);
  row->addWidget(clear_);
  row->addStretch();
  connect(slider_, &QSlider::valueChanged, this,
          [&keyboard](int step) { keyboard.setMorph(static_cast<double>(step) / kStepsOfLiveMorph); });
  connect(slider_, &QSlider::valueChanged, this, &LiveMorphBar::showAmount);
  connect(&keyboard, &Keyboard::secondSoundChanged, this, &LiveMorphBar::showSecondSound);
  // MIDI reaches the instrument without passing through the window.
  connect(&watch_, &QTimer::timeout, this, &LiveMorphBar::followMorph);
  showSecondSound();
}

void LiveMorphBar::askForFile() {
  if (const Path path = askToOpen(window(), tr("The Second Sound of the Keys"), FileKinds::Playable);
      !path.empty()) {
    load(path);
  }
}

void LiveMorphBar::load(const Path& path) {
  keyboard_->loadSecondSound(path,
                             [shown = QPointer(window())](const QString& cause) { showError(shown, cause); });
}

void LiveMorphBar::showSecondSound() {
  const QString& name = keyboard_->secondSoundName();
  const bool loading = keyboard_->loadsSecondSound();
  const QString brief =
      fontMetrics().elidedText(name, Qt::ElideMiddle, 6 * fontMetrics().height()).replace('&', "&&");
  const QString text = name.isEmpty() ? tr("Second Sound…") : brief;
  choose_->setText(loading ? tr("Loading…") : text);
  choose_->setToolTip(
      name.isEmpty()
          ? tr("Choose an instrument or a project for the keys to morph toward, or drop one here")
          : "<qt>" + tr("The second sound is %1. Click to choose another").arg(name.toHtmlEscaped()));
  clear_->setVisible(loading || !name.isEmpty());
  slider_->setEnabled(!name.isEmpty());
  amount_->setEnabled(!name.isEmpty());
  name.isEmpty() ? watch_.stop() : watch_.start(kMorphWatchMs);
  showMorph(name.isEmpty() ? 0 : keyboard_->morph());
}

void LiveMorphBar::followMorph() {
  // Only a change counts: the sound may be a block behind the slider.
  if (const double morph = keyboard_->morph(); morph != lastMorph_ && !slider_->isSliderDown()) {
    showMorph(morph);
  }
}

void LiveMorphBar::showMorph(double morph) {
  lastMorph_ = morph;
  const QSignalBlocker quiet(slider_);
  slider_->setValue(static_cast<int>(nearestWhole(morph * kStepsOfLiveMorph)));
  showAmount();
}

void LiveMorphBar::showAmount() {
  amount_->setText(tr("%1 %").arg(nearestWhole(100.0 * slider_->value() / kStepsOfLiveMorph)));
}

void LiveMorphBar::dragEnterEvent(QDragEnterEvent* event) {
  acceptFiles(*event);
}

void LiveMorphBar::dropEvent(QDropEvent* event) {
  if (const std::vector<Path> paths = acceptFiles(*event); !paths.empty()) {
    load(paths.front());
  }
}

}  // namespace wavematch::ui
