#include "ui/dialogs/record_dialog.h"

#include <QFormLayout>
#include <QSettings>

#include "core/io/audio/audio_reader.h"
#include "core/io/audio/wav_writer.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {
namespace {

constexpr const char* kInputKey = "audio/input";
constexpr int kMeterFloor = -60;

/// One microphone on a device of two inputs gives a mono take.
Sound withoutIdleChannel(Sound take) {
  constexpr Decibels kIdleChannel = -40;
  const Side louder = louderSideOf(take);
  const bool idle = rmsOf(take.on(otherSide(louder)).samples) <=
                    gainOfDecibels(kIdleChannel) * rmsOf(take.on(louder).samples);
  return idle ? Sound::mono(take.on(louder)) : std::move(take);
}

std::optional<UnsavedWork> unsavedTakeOf(const std::shared_ptr<GrowingWav>& copy) {
  if (!copy) {
    return std::nullopt;
  }
  return UnsavedWork{QObject::tr("a take"), {}, {}, [copy](const Path& path) { copy->flush(path); }};
}

}  // namespace

RecordDialog::RecordDialog(const Document& document, QWidget* parent)
    : QDialog(parent),
      device_(makeChoice(tr("Input"), tr("The device to record from"), {})),
      channel_(makeChoice(tr("Channel"), tr("The device's inputs that the note arrives on"), {})),
      meter_(new QProgressBar),
      status_(makeText()),
      record_(makeButton(tr("&Record"), tr("Start or stop recording"),
                         [this] { recorder_->recording() ? stop() : start(); })),
      save_(
          makeButton(tr("&Save and Open…"), tr("Save the take as a WAV, and match it"), [this] { save(); })),
      tasks_([this](const QString& message) { showError(this, message); }),
      exporter_(document, tasks_, *this),
      recovery_(kTakeExtension, [this] { return unsavedTakeOf(copy_); }) {
  setWindowTitle(tr("Record a Note"));
  device_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
  device_->addItem(tr("Default"));
  for (const std::string& name : inputDeviceNames()) {
    device_->addItem(QString::fromStdString(name), QString::fromStdString(name));
  }
  describe(*meter_, tr("Level"), tr("Keep the loudest moment between −18 and −3 dB"));
  meter_->setRange(kMeterFloor, 0);
  meter_->setValue(kMeterFloor);
  meter_->setFormat(tr("%v dB"));
  status_->setAccessibleName(tr("Status"));
  status_->setMinimumSize(24 * fontMetrics().height(), 2 * fontMetrics().lineSpacing() + 4);

  auto* layout = new QFormLayout(this);
  layout->addRow(tr("&Input"), device_);
  layout->addRow(tr("&Channel"), channel_);
  layout->addRow(tr("Level"), meter_);
  layout->addRow(status_);
  layout->addRow(makeRow({record_, save_, nullptr,
                          makeButton(tr("Close"), tr("Leave without recording"), [this] { reject(); })}));

  connect(device_, &QComboBox::activated, this, [this] {
    QSettings().setValue(kInputKey, device_->currentData().toString());
    listen();
  });
  connect(channel_, &QComboBox::activated, this, &RecordDialog::listen);
  connect(&timer_, &QTimer::timeout, this, &RecordDialog::tick);
  connect(&tasks_, &TaskQueue::changed, this, [this] { showState(status_->text()); });
  connect(&recovery_, &Recovery::failed, this, [this](const QString& message) {
    copyFailure_ = tr(" No copy could be kept against a crash. %1").arg(message);
  });
  timer_.start(30);
  listen();
  record_->setFocus();
}

void RecordDialog::listen() {
  recorder_.reset();
  try {
    recorder_ = std::make_unique<Recorder>(
        QSettings().value(kInputKey).toString().toStdString(),
        channel_->count() > 1 ? channel_->currentData().toInt() : Recorder::kStereo);
    showChannels();
    showSource();
    showState(tr("Play the note once to check its level, then press Record."));
  } catch (const AudioError& error) {
    showState(tr("Cannot record: %1.").arg(QString::fromUtf8(error.what())));
  }
}

void RecordDialog::showChannels() {
  const int chosen = channel_->count() > 1 ? channel_->currentData().toInt() : Recorder::kStereo;
  channel_->clear();
  if (recorder_->channels() > 1) {
    channel_->addItem(tr("1 and 2, in stereo"), Recorder::kStereo);
  }
  for (int number = 1; number <= recorder_->channels(); ++number) {
    channel_->addItem(QString::number(number), number);
  }
  channel_->setCurrentIndex(std::min(chosen, channel_->count() - 1));
}

void RecordDialog::showSource() {
  source_ = QString::fromStdString(recorder_->deviceName());
  // If the chosen input is not there, the default has taken its place.
  const bool chosen = !QSettings().value(kInputKey).toString().isEmpty();
  device_->setCurrentIndex(chosen ? std::max(0, device_->findData(source_)) : 0);
  device_->setItemText(0, chosen ? tr("Default") : tr("Default (%1)").arg(source_));
}

void RecordDialog::followDefault() {
  const bool interrupted = recorder_->recording();
  endTake();
  listen();  // The new input may have other channels.
  if (interrupted) {
    showState(tr("The default input changed, so the take was ended. It can be saved."));
  }
}

void RecordDialog::showState(const QString& text) {
  const bool recording = recorder_ && recorder_->recording();
  status_->setText(text.endsWith(copyFailure_) ? text : text + copyFailure_);
  record_->setEnabled(recorder_ != nullptr && !tasks_.running());
  record_->setText(recording ? tr("S&top") : tr("&Record"));
  save_->setEnabled(!recording && take_->frames() > 0 && !tasks_.running());
  device_->setEnabled(!recording && device_->count() > 1);
  channel_->setEnabled(device_->isEnabled());
}

void RecordDialog::tick() {
  if (!recorder_) {
    return;
  }
  const float peak = recorder_->poll();
  // It falls slowly enough to be read.
  meter_->setValue(std::clamp(
      std::max(static_cast<int>(nearestWhole(decibelsOfGain(peak))), meter_->value() - 1), kMeterFloor, 0));
  if (recorder_->lost()) {
    endTake();
    recorder_.reset();
    showState(tr("The input device went away. Anything recorded until then can be saved."));
  } else if (QString::fromStdString(recorder_->deviceName()) != source_) {
    followDefault();
  } else if (recorder_->recording() && recorder_->duration() >= kLongestSound) {
    stop();
  } else if (recorder_->recording()) {
    takePeak_ = std::max(takePeak_, peak);
    keepCopyOf(recorder_->take());
    status_->setText(tr("Recording: %L1 s").arg(recorder_->duration(), 0, 'f', 1) +
                     (takePeak_ >= 0.999F ? tr(". Too loud: it has clipped.") : ""));
  }
}

bool RecordDialog::mayDiscardTake(const QString& question) {
  return peakOfSound(*take_) == 0 ||
         ask(this, tr("Unsaved Take"), question, {tr("&Discard"), tr("Cancel")}) == 0;
}

void RecordDialog::start() {
  // The device may go away while the question stands.
  if (mayDiscardTake(tr("The last take is not saved. Discard it and record another?")) && recorder_) {
    takePeak_ = 0;
    copy_ = std::make_shared<GrowingWav>();
    recorder_->start();
    keepCopyOf(recorder_->take());
    showState({});
  }
}

void RecordDialog::keepCopyOf(const Sound& take) {
  copy_->follow(take);
  recovery_.follow();
}

void RecordDialog::endTake() {
  if (recorder_->recording()) {
    Sound take = recorder_->stop();
    keepCopyOf(take);
    take_ = std::make_shared<const Sound>(withoutIdleChannel(std::move(take)));
  }
}

void RecordDialog::recover(const std::shared_ptr<AbandonedWork>& work) {
  tasks_.add(tr("Recovering the take"), TaskKind::Opening, [this, work](Job& job) {
    job.start(
        [path = work->copyPath()](Progress&) {
          const auto take = std::make_shared<const Sound>(withoutIdleChannel(readChannels(path).sound));
          const auto copy = std::make_shared<GrowingWav>();
          copy->follow(*take);
          return std::pair(take, copy);
        },
        [this, work](const auto& read) {
          std::tie(take_, copy_) = read;
          recovery_.takeOver(work);
          showState(tr("Recovered a take of %L1 s.").arg(take_->duration(), 0, 'f', 1));
          save_->setFocus();
        });
  });
}

void RecordDialog::stop() {
  endTake();
  QString text = tr("Recorded %L1 s, with a peak of %L2 dB.")
                     .arg(take_->duration(), 0, 'f', 1)
                     .arg(decibelsOfGain(peakOfSound(*take_)), 0, 'f', 0);
  if (peakOfSound(*take_) == 0) {
    text = tr("The take is silent. Try another input or channel.");
  } else if (recorder_->overran()) {
    text += tr(" The computer fell behind, so some samples are missing.");
  }
  showState(text);
  save_->setFocus();
}

void RecordDialog::save() {
  const Path path = askToSave(this, tr("Save the Recording"), "note.wav", tr("WAV audio"));
  if (path.empty()) {
    return;
  }
  exporter_.write(
      path, {},
      [path, take = take_](Progress&) { return oneFile(path, wavOfSound(*take, SampleFormat::Float)); },
      [this](const Path& written) {
        saved_ = written;
        recorder_.reset();
        accept();
      });
}

void RecordDialog::reject() {
  if (recorder_ && recorder_->recording()) {
    stop();
  }
  if (!tasks_.running() && mayDiscardTake(tr("Discard what was recorded?"))) {
    QDialog::reject();
  }
}

Path recordNote(const Document& document, QWidget* parent, const std::shared_ptr<AbandonedWork>& take) {
  RecordDialog dialog(document, parent);
  if (take) {
    dialog.recover(take);
  }
  return dialog.exec() == QDialog::Accepted ? dialog.saved() : Path();
}

}  // namespace wavematch::ui
