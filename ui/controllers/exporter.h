#pragma once

#include <QWidget>

#include "ui/controllers/task_queue.h"
#include "ui/document/document.h"

namespace wavematch::ui {

/// A name beside the project or the recording, such as "violin-synthetic.wav".
Path suggestedPath(const Document& document, const std::string& ending);

/// Moves the bytes, which a list in braces would copy.
std::vector<OutputFile> oneFile(const Path& path, std::string bytes);

/// The one way by which the editor writes anything but a project. It never replaces an input or a project's
/// recording, and asks before it replaces any file that the user has not named.
class Exporter {
 public:
  /// Runs on a worker thread, and must own what it reads.
  using MakeFiles = std::function<std::vector<OutputFile>(Progress&)>;
  using MakeBytes = std::function<std::string()>;
  using Written = std::function<void(const Path&)>;

  /// What the user is asked for.
  struct Question {
    QString title;
    std::string ending;  ///< Of the suggested name.
    QString kind;        ///< Of file, for the dialog's filter.
  };

  /// Exports run as tasks, whose queue tells of their failures. Questions are asked over `parent`.
  Exporter(const Document& document, TaskQueue& tasks, QWidget& parent)
      : document_(&document), tasks_(&tasks), parent_(&parent) {}

  /// Empty if the user cancels.
  Path askForName(const Question& question) const;
  /// `named` is the file or folder that the user chose. `inputs` are read besides the document's own.
  void write(const Path& named, std::vector<Path> inputs, MakeFiles make, Written written);
  /// Both, for one file.
  void askAndWrite(const Question& question, std::vector<Path> inputs, MakeBytes make, Written written);

 private:
  bool mayReplace(const std::vector<Path>& files) const;

  const Document* document_;
  TaskQueue* tasks_;
  QWidget* parent_;
};

}  // namespace wavematch::ui
