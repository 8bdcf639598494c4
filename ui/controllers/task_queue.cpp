#include "ui/controllers/task_queue.h"

#include <QStringList>
#include <algorithm>
#include <utility>

namespace wavematch::ui {

TaskQueue::TaskQueue(Job::Failed failed, QObject* parent)
    : QObject(parent),
      job_(
          [this, failed = std::move(failed)](const QString& message) {
            if (current_.kind == TaskKind::Opening) {
              stopAll({TaskKind::Edit}, tr("%1 stopped, because the file did not open."));
            }
            failed(message);
          },
          this) {
  connect(&job_, &Job::runningChanged, this, &TaskQueue::changed);
  connect(&job_, &Job::finished, this, &TaskQueue::startNext);
}

void TaskQueue::add(QString name, TaskKind kind, Start start) {
  if (kind == TaskKind::Opening) {
    stopWorkOnNote();
  }
  waiting_.push_back({std::move(name), kind, std::move(start)});
  if (waiting_.size() == 1) {
    startNext();
  }
}

void TaskQueue::addForThisNote(QString name, Start start) {
  if (holds(TaskKind::Opening)) {
    emit interrupted(tr("%1 was not begun, because another note is opening.").arg(name));
  } else {
    add(std::move(name), TaskKind::Edit, std::move(start));
  }
}

void TaskQueue::startNext() {
  while (!job_.running() && !waiting_.empty()) {
    current_ = std::move(waiting_.front());
    waiting_.pop_front();
    if (current_.kind == TaskKind::Edit) {
      emit editStarting();
    }
    std::exchange(current_.start, nullptr)(job_);
  }
  emit changed();
}

bool TaskQueue::holds(TaskKind kind) const {
  return (job_.running() && current_.kind == kind) || std::ranges::count(waiting_, kind, &Task::kind) > 0;
}

void TaskQueue::cancel() {
  if (!job_.running() || committed()) {
    return;
  }
  job_.cancel();
  if (current_.kind == TaskKind::Edit || current_.kind == TaskKind::Opening) {
    stopAll({TaskKind::Edit}, tr("%1 was cancelled too."));
  }
  startNext();
}

void TaskQueue::stopEdits() {
  if (job_.running() && current_.kind == TaskKind::Edit) {
    stopAll({TaskKind::Edit}, tr("%1 stopped, because the note changed."));
  }
}

void TaskQueue::stopWorkOnNote() {
  stopAll({TaskKind::Edit, TaskKind::Opening}, tr("%1 stopped, because you moved on from that note."));
}

void TaskQueue::stopAll(std::initializer_list<TaskKind> kinds, const QString& remark) {
  QStringList names;
  const auto stops = [&](const Task& task) {
    const bool chosen = std::ranges::count(kinds, task.kind) > 0;
    if (chosen) {
      names << task.name;
    }
    return chosen;
  };
  const bool stopsCurrent = job_.running() && stops(current_);
  std::erase_if(waiting_, stops);
  if (stopsCurrent) {
    job_.cancel();
  }
  if (!names.isEmpty()) {
    emit interrupted(remark.arg(names.first()));
    startNext();
  }
}

}  // namespace wavematch::ui
