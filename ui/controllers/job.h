#pragma once

#include <QObject>
#include <QThreadPool>
#include <functional>
#include <memory>

#include "core/dsp/progress.h"

namespace wavematch::ui {

/// Runs one piece of work at a time off the GUI thread. Starting another cancels the last, whose
/// result is then dropped.
class Job : public QObject {
  Q_OBJECT

 public:
  explicit Job(QObject* parent = nullptr);
  ~Job() override;

  /// Calls `work(Progress&)` on a worker thread, then `done` with its result on the GUI thread.
  /// `work` must own what it reads.
  template <typename Work, typename Done>
  void start(Work work, Done done) {
    launch([work = std::move(work), done = std::move(done)](Progress& progress) -> Finish {
      auto result = std::make_shared<decltype(work(progress))>(work(progress));
      return [result, done] { done(std::move(*result)); };
    });
  }

  void cancel();
  bool running() const { return progress_ != nullptr; }
  /// From 0 to 1.
  double share() const { return running() ? progress_->share() : 0; }

 signals:
  void runningChanged();
  /// The work threw.
  void failed(const QString& message);

 private:
  using Finish = std::function<void()>;

  void launch(std::function<Finish(Progress&)> work);

  std::shared_ptr<Progress> progress_;
  QThreadPool pool_;
};

}  // namespace wavematch::ui
