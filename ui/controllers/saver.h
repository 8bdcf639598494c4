#pragma once

#include <QWidget>

#include "ui/controllers/messages.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// Saves a document off the GUI thread, and tells the user how it went. Editing goes on meanwhile.
class Saver {
 public:
  Saver(QWidget& window, Messages& messages);

  /// `write` runs on a worker thread, and must own what it reads. `saved` is called only if it succeeds.
  void start(const Path& path, std::function<void()> write, std::function<void(ProjectFile)> saved);
  bool busy() const { return job_.running(); }
  /// For a step that depends on the outcome, such as closing. Until the save ends, the windows are drawn but
  /// take no input. Returns whether the last save succeeded.
  bool finish();
  /// The same, but only a save that is under way counts.
  bool finishIfBusy() { return !busy() || finish(); }

 private:
  QWidget* window_;
  Messages* messages_;
  bool succeeded_ = true;
  Job job_;
};

}  // namespace wavematch::ui
