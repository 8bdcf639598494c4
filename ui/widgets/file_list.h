#pragma once

#include <QListWidget>
#include <QWidget>

#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {

/// The files that a tool works through, with buttons to add files and folders.
class FileList : public QWidget {
  Q_OBJECT

 public:
  /// `whenEmpty` says what the tool then uses.
  FileList(FileKinds kinds, QString whenEmpty);

  const std::vector<Path>& files() const { return files_; }
  void setFiles(std::vector<Path> files);

 signals:
  void changed();

 private:
  void add(const std::vector<Path>& more);
  void addFolder();

  FileKinds kinds_;
  QString whenEmpty_;
  QListWidget* list_;
  std::vector<Path> files_;
};

}  // namespace wavematch::ui
