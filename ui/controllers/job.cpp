#include "ui/controllers/job.h"

#include <sys/resource.h>

namespace wavematch::ui {
namespace {

/// Qt's thread priorities do nothing on Linux, where instead each thread has a niceness of its own.
void yieldToTheWindow() {
#ifdef __linux__
  ::setpriority(PRIO_PROCESS, 0, 8);
#endif
}

}  // namespace

Job::Job(QObject* parent) : QObject(parent) {
  pool_.setMaxThreadCount(1);
}

Job::~Job() {
  if (progress_) {
    progress_->cancel();
  }
  pool_.waitForDone();
}

void Job::cancel() {
  if (progress_) {
    std::exchange(progress_, nullptr)->cancel();
    emit runningChanged();
  }
}

void Job::launch(std::function<Finish(Progress&)> work) {
  if (progress_) {
    progress_->cancel();
  }
  progress_ = std::make_shared<Progress>();
  pool_.start([this, work = std::move(work), progress = progress_] {
    yieldToTheWindow();
    Finish finish;
    try {
      progress->check();
      finish = work(*progress);
    } catch (const std::bad_alloc&) {
      finish = [this] { emit failed(tr("There is not enough memory.")); };
    } catch (const std::exception& error) {
      finish = [this, message = QString::fromUtf8(error.what())] { emit failed(message); };
    }
    const auto deliver = [this, progress, finish] {
      if (!progress->cancelled()) {
        progress_.reset();
        emit runningChanged();
        finish();
      }
    };
    QMetaObject::invokeMethod(this, deliver, Qt::QueuedConnection);
  });
  emit runningChanged();
}

}  // namespace wavematch::ui
