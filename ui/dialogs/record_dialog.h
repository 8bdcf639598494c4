#pragma once

#include <QDialog>
#include <QProgressBar>
#include <QTimer>

#include "core/device/recorder.h"
#include "core/io/audio/growing_wav.h"
#include "ui/controllers/exporter.h"
#include "ui/document/recovery.h"
#include "ui/widgets/controls.h"

namespace wavematch::ui {

inline constexpr std::string_view kTakeExtension = ".wav";

/// Records a note under a level meter, and saves it as a WAV.
class RecordDialog : public QDialog {
 public:
  RecordDialog(const Document& document, QWidget* parent);

  /// Once it has been accepted.
  const Path& saved() const { return saved_; }

  /// Takes up a take that a crash left.
  void recover(const std::shared_ptr<AbandonedWork>& work);

  void reject() override;

 private:
  void listen();
  void tick();
  /// Asks, if there is a take with sound in it.
  bool mayDiscardTake(const QString& question);
  void start();
  void stop();
  void endTake();
  void keepCopyOf(const Sound& take);
  void save();
  void showSource();
  void showChannels();
  void followDefault();
  void showState(const QString& text);

  QComboBox* device_;
  QComboBox* channel_;
  QProgressBar* meter_;
  QLabel* status_;
  QPushButton* record_;
  QPushButton* save_;
  std::unique_ptr<Recorder> recorder_;
  std::shared_ptr<const Sound> take_ = std::make_shared<const Sound>();
  float takePeak_ = 0;
  Path saved_;
  QString source_;
  QString copyFailure_;
  QTimer timer_;
  TaskQueue tasks_;
  Exporter exporter_;
  std::shared_ptr<GrowingWav> copy_;  ///< Null while there is no take.
  Recovery recovery_;
};

/// Runs the dialog, with the `take` that a crash left if one is given. Returns the file that was saved, if
/// any.
Path recordNote(const Document& document, QWidget* parent, const std::shared_ptr<AbandonedWork>& take = {});

}  // namespace wavematch::ui
