#pragma once

#include <cstdint>
#include <deque>

#include "ui/document/job.h"

namespace wavematch::ui {

enum class TaskKind : std::uint8_t {
  Edit,     ///< Works on the note as it is when its turn comes, and is stopped if the note changes.
  Opening,  ///< Replaces the note, and so stops the edits and any other opening before it.
  Export,   ///< Only the user stops it, and is asked before quitting.
  Other,    ///< Only the user stops it.
};

/// The slow steps that the user asks for, one after another. None is dropped without a word.
class TaskQueue : public QObject {
  Q_OBJECT

 public:
  /// Called when the task's turn comes, to start its work on the job, if any is still needed. The work's
  /// `done` may start the job again, for a second stage.
  using Start = std::function<void(Job&)>;

  explicit TaskQueue(Job::Failed failed, QObject* parent = nullptr);

  /// `name` says what is being done: "Matching".
  void add(QString name, TaskKind kind, Start start);
  /// An edit that makes sense only on the note now open. It is refused, with a word, while another is
  /// opening.
  void addForThisNote(QString name, Start start);
  /// From here on the task under way runs to its end, as the writing of files must.
  void commit() { current_.committed = true; }
  bool committed() const { return job_.running() && current_.committed; }
  /// Stops the task under way, and any edits that waited for its result.
  void cancel();
  /// For when the note has changed under the task.
  void stopEdits();
  /// For when the note is left: only the tasks that do not depend on it remain.
  void stopWorkOnNote();

  bool running() const { return job_.running() || !waiting_.empty(); }
  bool holds(TaskKind kind) const;
  /// Of the task under way.
  const QString& name() const { return current_.name; }
  double share() const { return job_.share(); }
  int waiting() const { return static_cast<int>(waiting_.size()); }

 signals:
  void changed();
  /// Before an edit takes up the note.
  void editStarting();
  /// A sentence on what was stopped, and why.
  void interrupted(const QString& remark);

 private:
  struct Task {
    QString name;
    TaskKind kind = TaskKind::Other;
    Start start;
    bool committed = false;
  };

  void startNext();
  /// `remark` takes the first one's name.
  void stopAll(std::initializer_list<TaskKind> kinds, const QString& remark);

  Task current_;
  std::deque<Task> waiting_;
  Job job_;
};

}  // namespace wavematch::ui
