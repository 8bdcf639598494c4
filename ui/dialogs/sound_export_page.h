#pragma once

#include <QLineEdit>
#include <QWidget>

#include "core/io/audio/wav_writer.h"
#include "ui/document/document.h"
#include "ui/document/job.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

/// The settings of a WAV export. If the sound would clip, it says so and offers float or a lower gain.
class SoundExportPage : public QWidget {
  Q_OBJECT

 public:
  explicit SoundExportPage(const Document& document);

  bool ready() const { return sound_ != nullptr; }
  bool clips() const;
  /// For the file's name, such as "-noise.wav".
  const std::string& ending() const { return content().ending; }
  /// Gives the file's bytes, on any thread.
  std::function<std::string()> encoder() const;

 signals:
  void changed();

 private:
  /// What an item of the Content list stands for.
  struct Content {
    bool difference = false;
    std::optional<Part> alone{};
    std::string ending;
  };

  void addContent(const QString& text, Content content);
  const Content& content() const { return contents_.at(content_->currentIndex()); }
  SampleFormat format() const { return static_cast<SampleFormat>(format_->currentIndex()); }
  QWidget* makeClipWarning();
  void renderSound();
  void showPeak();

  const Document* document_;
  QComboBox* content_;
  QCheckBox* mono_;
  QLineEdit* pitch_;
  QCheckBox* formants_;
  NumberField* length_;
  QComboBox* format_;
  NumberField* rate_;
  NumberField* gain_;
  QLabel* peakText_;
  QWidget* clipWarning_;
  std::vector<Content> contents_;
  double ownLength_ = 0;
  std::shared_ptr<const Sound> sound_;
  float peak_ = 0;
  Job job_;
};

/// 16 bits, 24 bits or float, in the order of `SampleFormat`, at the last one used.
QComboBox* makeFormatChoice();
/// In the order of `SampleFormat`.
QStringList formatNames();

}  // namespace wavematch::ui
