#pragma once

#include <QWidget>

#include "ui/document/job.h"

namespace wavematch::ui {

/// Keeps a lane's slow picture coming while the lane is in sight. One that is under way is left to finish, so
/// that pictures arrive during a drag too.
class LaneJob : public QObject {
 public:
  /// `start` begins a picture on the job.
  LaneJob(QWidget& lane, Job::Failed failed, std::function<void(Job&)> start);

  /// Asks for a new picture.
  void invalidate();
  /// The same, but the one under way is of another note and is dropped.
  void restart();
  bool busy() const { return stale_ || job_.running(); }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void startIfStale();

  const QWidget* lane_;
  std::function<void(Job&)> start_;
  bool stale_ = false;
  Job job_;
};

}  // namespace wavematch::ui
