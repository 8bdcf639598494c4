#include "ui/document/job.h"

#include <QCoreApplication>
#include <QEvent>
#include <utility>

#include "core/dsp/cancellation.h"
#include "core/system/threads.h"

namespace wavematch::ui {
namespace {

constexpr int kWorkerNiceness = 8;

}  // namespace

struct Job::Run {
  std::function<void(Progress&)> work;
  Progress progress;
  std::optional<std::string> failure;
  bool ended = false;  ///< Under the mutex. Until then, `work` and `failure` are the worker's.

  void perform() {
    try {
      const CancellationScope scope(&progress);
      progress.check();
      work(progress);
    } catch (const std::bad_alloc&) {
      failure = "There is not enough memory.";
    } catch (const std::exception& error) {
      failure = error.what();
    }
    work = nullptr;
  }
};

Job::Job(Failed failed, QObject* parent) : QObject(parent), failed_(std::move(failed)) {}

Job::~Job() {
  if (current_) {
    current_->progress.cancel();
  }
  const std::scoped_lock lock(mutex_);
  closing_ = true;
  wake_.notify_one();
}

double Job::share() const {
  return running() ? current_->progress.share() : 0;
}

void Job::cancel() {
  if (current_) {
    std::exchange(current_, nullptr)->progress.cancel();
    done_ = nullptr;
    emit runningChanged();
  }
}

void Job::launch(std::function<void(Progress&)> work, std::function<void()> done) {
  if (current_) {
    current_->progress.cancel();
  }
  current_ = std::make_shared<Run>();
  current_->work = std::move(work);
  done_ = std::move(done);
  {
    const std::scoped_lock lock(mutex_);
    next_ = current_;
  }
  wake_.notify_one();
  if (!worker_.joinable()) {
    worker_ = std::jthread([this] { serve(); });
  }
  emit runningChanged();
}

void Job::serve() {
  lowerThreadPriority(kWorkerNiceness);
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [this] { return next_ != nullptr || closing_; });
    if (!next_) {
      return;
    }

    const std::shared_ptr<Run> run = std::exchange(next_, nullptr);
    lock.unlock();
    run->perform();
    lock.lock();
    run->ended = true;
    QCoreApplication::postEvent(this, new QEvent(QEvent::User));
  }
}

void Job::customEvent(QEvent* /*event*/) {
  if (const std::scoped_lock lock(mutex_); !current_ || !current_->ended) {
    return;
  }
  const std::shared_ptr<Run> run = std::exchange(current_, nullptr);
  const std::function<void()> done = std::exchange(done_, nullptr);
  emit runningChanged();
  if (const std::optional<std::string>& failure = run->failure) {
    failed_(QString::fromStdString(*failure));
  } else {
    done();
  }
  emit finished();
}

}  // namespace wavematch::ui
