#pragma once

#include <QDialog>
#include <QFormLayout>

#include "core/workflow/exports.h"
#include "ui/controllers/exporter.h"
#include "ui/dialogs/sound_export_page.h"

namespace wavematch::ui {

/// Exports the note as a sound, or for a synthesiser, a sampler or an analysis program.
class ExportDialog : public QDialog {
 public:
  ExportDialog(Session& session, QWidget* parent);

  void accept() override;

 private:
  /// Nothing for the sound.
  std::optional<ExportKind> kind() const;
  void addProjects();
  void showKind();
  void showReadiness();

  Session* session_;
  QComboBox* kind_;
  QLabel* summary_;
  SoundExportPage* sound_;
  NumberField* cycleLength_;
  QComboBox* frameLength_;
  NumberField* frames_;
  NumberField* step_;
  QComboBox* format_;
  QLabel* othersText_;
  QWidget* others_;
  QFormLayout* form_;
  QPushButton* export_ = nullptr;
  std::vector<Path> projects_;
  Job job_;
};

}  // namespace wavematch::ui
