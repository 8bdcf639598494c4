#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QPushButton>
#include <QTimer>
#include <functional>
#include <optional>

#include "ui/controllers/exporter.h"
#include "ui/controllers/wave_renderer.h"
#include "ui/dialogs/figure_charts.h"
#include "ui/dialogs/figure_page.h"

namespace wavematch::ui {

/// Export the View: chooses what a figure holds, shows it, and writes it.
class FigureDialog : public QDialog {
 public:
  struct Lanes {
    std::function<bool()> areDrawn;
    /// They share about this size.
    std::function<std::vector<FigurePanel>(QSize, Plot::Marks)> print;
  };

  FigureDialog(const Document& document, const ViewState& view, WaveRenderer& waves, Lanes lanes,
               QWidget* parent);

  /// A figure with the cycle or its harmonics waits for this.
  void setCycles(ComparedCycles cycles);
  /// What is shown, and would be written.
  const FigurePage& page() const { return page_; }
  const Path& written() const { return written_; }

  void accept() override;
  void reject() override;

 private:
  class Preview;

  QCheckBox* makeTick(const QString& text, const QString& tip, const char* key, bool usual);
  void invalidate();
  void forgetSpectra();
  void measureSpectra();
  void compose();
  std::vector<FigurePage::Row> rows() const;
  void showReadiness();

  const Document* document_;
  const ViewState* view_;
  WaveRenderer* waves_;
  Lanes canvas_;
  std::optional<ComparedCycles> cycles_;
  std::optional<ComparedSpectra> spectra_;
  FigurePage page_;
  bool stale_ = true;
  Path written_;

  QCheckBox* lanes_;
  QCheckBox* handles_;
  QCheckBox* cycle_;
  QCheckBox* harmonics_;
  QCheckBox* spectrum_;
  QComboBox* format_;
  QLabel* status_;
  Preview* preview_;
  QPushButton* export_ = nullptr;
  QTimer composing_;
  Job measuring_;
  TaskQueue tasks_;
  Exporter exporter_;
};

}  // namespace wavematch::ui
