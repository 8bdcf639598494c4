#pragma once

#include <QDialog>

#include "core/io/wav_writer.h"
#include "ui/document/session.h"
#include "ui/panels/controls.h"

namespace wavematch::ui {

/// Exports the synthetic sound as a WAV. If it would clip, it says so and offers float or a lower gain.
class ExportDialog : public QDialog {
 public:
  ExportDialog(Session& session, QWidget* parent);

  void accept() override;

 private:
  SampleFormat format() const { return static_cast<SampleFormat>(format_->currentIndex()); }
  int sampleRate() const { return static_cast<int>(rate_->value()); }
  QWidget* makeClipWarning();
  void renderSound();
  void showPeak();

  Session* session_;
  QComboBox* format_;
  NumberField* rate_;
  NumberField* gain_;
  QLabel* peakText_;
  QWidget* clipWarning_;
  QPushButton* export_ = nullptr;
  std::shared_ptr<const Signal> sound_;
  float peak_ = 0;
  Job job_;
};

/// A name beside the project or the recording, such as "violin-synthetic.wav".
Path suggestedPath(const Document& document, const std::string& ending);

/// Asks for a name that ends like `ending`, and writes the bytes there; a failure is shown.
void exportBytes(Session& session, QWidget& parent, const QString& title, const std::string& ending,
                 const QString& kind, std::string_view bytes);

/// Throws FileError if `path` is the document's recording or project.
void refuseToOverwriteSources(const Document& document, const Path& path);

}  // namespace wavematch::ui
