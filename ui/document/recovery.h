#pragma once

#include <QDateTime>
#include <QLockFile>
#include <QTimer>

#include "ui/document/document.h"
#include "ui/document/job.h"

namespace wavematch::ui {

/// Unsaved work left by an editor that did not close. While this object lives, no other editor offers it.
class AbandonedWork {
 public:
  /// The newest that there is.
  static std::unique_ptr<AbandonedWork> find();

  explicit AbandonedWork(const QString& stem);

  Path copyPath() const;
  /// Where the project was last saved, if anywhere, and which version of it the work began from.
  ProjectFile projectFile() const;
  /// Whether `path` is the work's project or recording.
  bool belongsTo(const Path& path) const;
  QString displayName() const;
  QDateTime time() const;
  void discard();

 private:
  QString stem_;
  QLockFile lock_;
};

/// Keeps a copy of the document on disk whenever it has unsaved changes.
class Recovery : public QObject {
  Q_OBJECT

 public:
  explicit Recovery(Document& document);
  ~Recovery() override;

  /// The document now holds this work. It is discarded once the document's own copy, or its project, is on
  /// disk.
  void takeOver(std::shared_ptr<AbandonedWork> work);

 signals:
  void failed(const QString& message);

 private:
  void update();

  Document* document_;
  QString stem_;
  QLockFile lock_;
  std::shared_ptr<AbandonedWork> takenOver_;
  QTimer delay_;
  std::unique_ptr<Job> job_;  ///< One for writing and removing, so that they keep their order.
};

}  // namespace wavematch::ui
