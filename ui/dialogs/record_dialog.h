#pragma once

#include <QDialog>
#include <QProgressBar>
#include <QTimer>

#include "core/device/recorder.h"
#include "ui/widgets/controls.h"
#include "ui/window/session.h"

namespace wavematch::ui {

/// Records a note under a level meter, saves it as a WAV and has it opened.
class RecordDialog : public QDialog {
 public:
  RecordDialog(Session& session, QWidget* parent);

  void reject() override;

 private:
  void listen();
  void tick();
  void stop();
  void save();
  void showState(const QString& text);

  Session* session_;
  QComboBox* device_;
  NumberField* channel_;
  QProgressBar* meter_;
  QLabel* status_;
  QPushButton* record_;
  QPushButton* save_;
  std::unique_ptr<Recorder> recorder_;
  Signal take_;
  float takePeak_ = 0;
  QTimer timer_;
};

}  // namespace wavematch::ui
