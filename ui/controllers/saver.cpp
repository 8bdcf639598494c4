#include "ui/controllers/saver.h"

#include <QEventLoop>
#include <QGuiApplication>

#include "ui/controllers/keeping.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {

Saver::Saver(QWidget& window, Messages& messages)
    : window_(&window), messages_(&messages), job_([this](const QString& failure) {
        emit messages_->remark({});
        showError(window_, failure);
      }) {}

void Saver::start(const Path& path, std::function<void()> write, std::function<void(ProjectFile)> saved) {
  finish();
  succeeded_ = false;
  emit messages_->remark(QObject::tr("Saving %1…").arg(toText(path)));
  job_.start(
      [path, write = std::move(write)](Progress&) {
        if (const std::string failure = failureOf(path, write); !failure.empty()) {
          throw std::runtime_error(failure);
        }
        return ProjectFile::at(path);
      },
      [this, saved = std::move(saved)](const ProjectFile& file) {
        succeeded_ = true;
        saved(file);
        rememberFile(file.path);
        emit messages_->remark(QObject::tr("Saved %1").arg(toText(file.path)));
      });
}

bool Saver::finish() {
  if (busy()) {
    QEventLoop loop;
    QObject::connect(&job_, &Job::finished, &loop, &QEventLoop::quit);
    QGuiApplication::setOverrideCursor(Qt::WaitCursor);
    loop.exec(QEventLoop::ExcludeUserInputEvents);
    QGuiApplication::restoreOverrideCursor();
  }
  return succeeded_;
}

}  // namespace wavematch::ui
