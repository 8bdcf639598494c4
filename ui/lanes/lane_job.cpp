#include "ui/lanes/lane_job.h"

#include <QEvent>
#include <utility>

namespace wavematch::ui {

LaneJob::LaneJob(QWidget& lane, Job::Failed failed, std::function<void(Job&)> start)
    : lane_(&lane), start_(std::move(start)), job_(std::move(failed)) {
  lane.installEventFilter(this);
  connect(&job_, &Job::finished, this, &LaneJob::startIfStale);
}

void LaneJob::invalidate() {
  if (lane_->isVisible() && !std::exchange(stale_, true)) {
    QMetaObject::invokeMethod(this, [this] { startIfStale(); }, Qt::QueuedConnection);
  }
}

void LaneJob::restart() {
  job_.cancel();
  stale_ = false;
  invalidate();
}

void LaneJob::startIfStale() {
  if (!job_.running() && std::exchange(stale_, false) && lane_->isVisible()) {
    start_(job_);
  }
}

bool LaneJob::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() == QEvent::Show) {
    invalidate();
  }
  return false;
}

}  // namespace wavematch::ui
