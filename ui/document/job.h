#pragma once

#include <QObject>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "core/dsp/progress.h"

namespace wavematch::ui {

/// Works out one thing off the GUI thread. Starting it again cancels the last run and drops its result, so it
/// suits work whose newest result is the only one wanted. Steps that the user asks for go to a `TaskQueue`.
class Job : public QObject {
  Q_OBJECT

 public:
  /// Tells the user, on the GUI thread, why the work threw.
  using Failed = std::function<void(const QString& message)>;

  explicit Job(Failed failed, QObject* parent = nullptr);
  ~Job() override;

  /// Calls `work(Progress&)` on a worker thread, then `done` with its result on the GUI thread.
  /// `work` must own what it reads.
  template <typename Work, typename Done>
  void start(Work work, Done done) {
    const auto result = std::make_shared<std::optional<std::invoke_result_t<Work, Progress&>>>();
    launch([result, work = std::move(work)](Progress& progress) { result->emplace(work(progress)); },
           [result, done = std::move(done)] {
             if (result->has_value()) {
               done(std::move(**result));
             }
           });
  }

  void cancel();
  bool running() const { return current_ != nullptr; }
  /// From 0 to 1.
  double share() const;

 signals:
  void runningChanged();
  /// After `done`, or after the failure has been told. A cancelled run does not finish.
  void finished();

 protected:
  void customEvent(QEvent* event) override;

 private:
  struct Run;

  void launch(std::function<void(Progress&)> work, std::function<void()> done);
  void serve();

  // The GUI thread's.
  Failed failed_;
  std::shared_ptr<Run> current_;
  std::function<void()> done_;

  // Shared, under the mutex.
  std::mutex mutex_;
  std::condition_variable wake_;
  std::shared_ptr<Run> next_;
  bool closing_ = false;

  std::jthread worker_;  // Last, so that it ends before the rest is destroyed.
};

}  // namespace wavematch::ui
