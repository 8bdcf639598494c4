#include "ui/tools/play_bar.h"

#include <QKeySequence>

#include "ui/widgets/controls.h"

namespace wavematch::ui {

PlayBar::PlayBar(Playback& playback)
    : playback_(&playback),
      row_(new QHBoxLayout(this)),
      loop_(makeCheckBox(tr("Loop"), tr("Play over and over"), [this](bool) {
        if (const auto time = position()) {
          play(playing_, *time);
        }
      })) {
  row_->setContentsMargins({});
  row_->addWidget(loop_);
  connect(&timer_, &QTimer::timeout, this, &PlayBar::refresh);
}

void PlayBar::setNames(const QStringList& names) {
  stop();
  qDeleteAll(std::exchange(buttons_, {}));
  sounds_.assign(names.size(), {});
  for (int i = 0; i < names.size(); ++i) {
    QPushButton* button = makeButton(names[i], tr("Play or stop (Ctrl+%1)").arg(i + 1), [this, i] {
      position() && playing_ == i ? stop() : play(i, position().value_or(0));
    });
    button->setText("▶ " + names[i]);
    button->setAccessibleName(tr("Play %1").arg(names[i]));
    button->setShortcut(QKeySequence(QString("Ctrl+%1").arg(i + 1)));
    button->setCheckable(true);
    button->setEnabled(false);
    row_->insertWidget(i, button);
    buttons_ << button;
  }
}

void PlayBar::setSound(int index, SharedSound sound) {
  sounds_.at(index) = std::move(sound);
  buttons_.at(index)->setEnabled(sounds_[index].left != nullptr);
  if (const auto time = position(); time && playing_ == index) {
    sounds_[index].left ? play(index, *time) : stop();
  }
}

void PlayBar::clearSounds() {
  for (int i = 0; i < buttons_.size(); ++i) {
    setSound(i, SharedSound());
  }
}

std::optional<Seconds> PlayBar::position() const {
  return playing_ >= 0 && playback_->clipNumber() == clip_ ? playback_->clipPosition() : std::nullopt;
}

void PlayBar::play(int index, Seconds time) {
  playing_ = index;
  playback_->playClip(sounds_.at(index), time, loop_->isChecked());
  clip_ = playback_->clipNumber();
  if (playback_->hasProblem()) {
    emit failed(playback_->deviceStatus());
  }
  timer_.start(33);
  refresh();
}

void PlayBar::stop() {
  if (position()) {
    playback_->stop();
  }
  refresh();
}

void PlayBar::refresh() {
  const std::optional<Seconds> time = position();
  if (!time) {
    timer_.stop();
    playing_ = -1;
  }
  for (int i = 0; i < buttons_.size(); ++i) {
    buttons_[i]->setChecked(i == playing_);
  }
  emit moved(time);
}

}  // namespace wavematch::ui
