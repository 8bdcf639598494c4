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
  /// With `auditioning`, it warns that the curve being tried is left out.
  ExportDialog(const Document& document, bool auditioning, QWidget* parent);

  /// Once it has been accepted.
  const Path& written() const { return written_; }
  /// Why some notes are not in the SFZ that was written.
  const std::vector<std::string>& leftOut() const { return *leftOut_; }

  void accept() override;
  /// Ignored once the files are being written.
  void reject() override;

 private:
  /// Nothing for the sound.
  std::optional<ExportKind> kind() const;
  void addProjects();
  ExportOptions options() const;
  Exporter::MakeFiles filesFor(const Path& path) const;
  void showKind();
  void showReadiness();

  const Document* document_;
  QComboBox* kind_;
  QLabel* summary_;
  SoundExportPage* sound_;
  NumberField* cycleLength_;
  QComboBox* frameLength_;
  NumberField* frames_;
  NumberField* step_;
  QComboBox* format_;
  QComboBox* cycleFormat_;
  QLabel* othersText_;
  QWidget* others_;
  QFormLayout* form_;
  QPushButton* export_ = nullptr;
  std::vector<Path> projects_;
  Path written_;
  std::shared_ptr<std::vector<std::string>> leftOut_ = std::make_shared<std::vector<std::string>>();
  TaskQueue tasks_;
  Exporter exporter_;
};

}  // namespace wavematch::ui
