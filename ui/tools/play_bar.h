#pragma once

#include <QCheckBox>
#include <QHBoxLayout>
#include <QPushButton>
#include <QTimer>
#include <QWidget>

#include "ui/controllers/playback.h"

namespace wavematch::ui {

/// A button for each of a tool's sounds. Switching between them, or changing the one that plays, keeps the
/// position.
class PlayBar : public QWidget {
  Q_OBJECT

 public:
  explicit PlayBar(Playback& playback);

  /// Replaces the buttons. Ctrl with 1, 2 and so on presses them.
  void setNames(const QStringList& names);
  /// A button with no sound is disabled.
  void setSound(int index, SharedSound sound);
  void setSound(int index, std::shared_ptr<const Signal> sound) {
    setSound(index, SharedSound{std::move(sound)});
  }
  void setSound(int index, Signal sound) {
    setSound(index, std::make_shared<const Signal>(std::move(sound)));
  }
  const SharedSound& sound(int index) const { return sounds_.at(index); }
  void clearSounds();
  void play(int index, Seconds time = 0);
  void stop();

 signals:
  void moved(std::optional<Seconds> time);
  /// Why nothing is heard.
  void failed(const QString& message);

 private:
  std::optional<Seconds> position() const;
  void refresh();

  Playback* playback_;
  QHBoxLayout* row_;
  QCheckBox* loop_;
  QList<QPushButton*> buttons_;
  std::vector<SharedSound> sounds_;
  int playing_ = -1;
  std::uint64_t clip_ = 0;
  QTimer timer_;
};

}  // namespace wavematch::ui
