#pragma once

#include <QStatusBar>

#include "ui/window/canvas.h"

namespace wavematch::ui {

/// What the mouse will do, the task under way, the time at the pointer and the sound device.
class StatusBar : public QStatusBar {
 public:
  /// Without the time.
  StatusBar(const Messages& messages, TaskQueue& tasks, Playback& playback);
  StatusBar(Session& session, const Canvas& canvas);

  void showHint(const QString& text);

 private:
  void addTask(TaskQueue& tasks);
  void addDevice(Playback& playback);

  QString hint_;
};

}  // namespace wavematch::ui
