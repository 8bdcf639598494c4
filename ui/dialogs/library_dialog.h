#pragma once

#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

#include "core/workflow/instruments/instrument_sources.h"
#include "ui/document/job.h"

namespace wavematch::ui {

/// Shows what is understood of a library before it is matched, and asks for its articulation and microphone.
class LibraryDialog : public QDialog {
 public:
  LibraryDialog(NoteSources sources, QWidget* parent);

  /// As they are chosen.
  const NoteSources& sources() const { return sources_; }

 private:
  void choose(const LibraryChoice& choice);
  void display();

  NoteSources sources_;
  QComboBox* articulation_;
  QComboBox* microphone_;
  QWidget* articulationRow_;
  QWidget* microphoneRow_;
  QLabel* summary_;
  QTreeWidget* table_;
  QPushButton* match_;
  Job reading_;
};

/// Opens the dialog, and returns at once.
void askAboutLibrary(QWidget* parent, const NoteSources& sources,
                     std::function<void(const NoteSources&)> chosen);

}  // namespace wavematch::ui
