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
  /// The newest that there is of the kind of file that has this `extension`.
  static std::unique_ptr<AbandonedWork> find(std::string_view extension);

  AbandonedWork(const QString& stem, std::string_view extension);

  const Path& copyPath() const { return copy_; }
  /// Where the project was last saved, if anywhere, and which version of it the work began from.
  ProjectFile projectFile() const;
  /// Whether `path` is the work's project or recording.
  bool belongsTo(const Path& path) const;
  QString displayName() const;
  QDateTime time() const;
  void discard();

 private:
  QString stem_;
  Path copy_;
  QLockFile lock_;
};

/// A document's unsaved changes.
struct UnsavedWork {
  QString name;
  ProjectFile file;
  Path recording;
  std::function<void(const Path&)> save;  ///< Runs on a worker thread, and must own what it reads.
};

/// Keeps a copy of a document on disk whenever it has unsaved changes.
class Recovery : public QObject {
  Q_OBJECT

 public:
  /// `unsaved` gives nothing while the document has no unsaved changes.
  Recovery(std::string_view extension, std::function<std::optional<UnsavedWork>()> unsaved);
  ~Recovery() override;

  /// Call it whenever the document has changed or been saved.
  void follow();
  /// The document now holds this work. It is discarded once the document's own copy, or its project, is on
  /// disk.
  void takeOver(std::shared_ptr<AbandonedWork> work);

 signals:
  void failed(const QString& message);

 private:
  void update();

  std::function<std::optional<UnsavedWork>()> unsaved_;
  QString stem_;
  Path copy_;
  QLockFile lock_;
  std::shared_ptr<AbandonedWork> takenOver_;
  QTimer delay_;
  std::unique_ptr<Job> job_;  ///< One for writing and removing, so that they keep their order.
};

}  // namespace wavematch::ui
