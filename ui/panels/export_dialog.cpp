#include "ui/panels/export_dialog.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QSettings>

#include "core/synth/synth.h"
#include "ui/document/paths.h"
#include "ui/panels/file_dialogs.h"

namespace wavematch::ui {
namespace {

constexpr const char* kFormatKey = "export/format";

}  // namespace

Path suggestedPath(const Document& document, const std::string& ending) {
  Path base = document.projectPath();
  if (base.empty()) {
    const auto& link = document.state().link;
    base = link ? link->path : "note";
  }
  return base.parent_path() / (base.stem().string() + ending);
}

void refuseToOverwriteSources(const Document& document, const Path& path) {
  refuseToOverwrite(document.projectPath(), path);
  if (const auto& link = document.state().link) {
    refuseToOverwrite(link->path, path);
  }
}

void exportBytes(Session& session, QWidget& parent, const QString& title, const std::string& ending,
                 const QString& kind, std::string_view bytes) {
  const Path path = askToSave(&parent, title, suggestedPath(session.document(), ending), kind);
  if (path.empty()) {
    return;
  }
  try {
    refuseToOverwriteSources(session.document(), path);
    refuseToOverwrite(session.audition().lender(), path);
    writeFileAtomically(path, bytes);
    emit session.remark(QObject::tr("Exported %1").arg(toText(path)));
  } catch (const FileError& error) {
    showError(&parent, QString::fromUtf8(error.what()));
  }
}

ExportDialog::ExportDialog(Session& session, QWidget* parent)
    : QDialog(parent),
      session_(&session),
      format_(makeChoice(tr("Samples"), tr("Float never clips"),
                         {tr("16 bits, dithered"), tr("24 bits"), tr("32-bit float")})),
      rate_(new NumberField(tr("Sample rate"), tr("The sound is rendered anew at this rate"),
                            kLowestSampleRate, kHighestSampleRate, 0, " Hz")),
      gain_(new NumberField(tr("Gain"), tr("At 0 dB the file is as loud as what you hear"), -200, 120, 1,
                            " dB")),
      peakText_(makeText()),
      clipWarning_(makeClipWarning()) {
  setWindowTitle(tr("Export"));
  format_->setCurrentIndex(std::clamp(QSettings().value(kFormatKey, 1).toInt(), 0, 2));
  rate_->display(session.document().note().sampleRate);
  rate_->setSingleStep(100);
  peakText_->setAccessibleName(tr("Peak"));

  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  export_ = buttons->addButton(tr("&Export…"), QDialogButtonBox::AcceptRole);
  export_->setDefault(true);
  buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);
  auto* layout = new QFormLayout(this);
  layout->setSizeConstraint(QLayout::SetFixedSize);
  layout->addRow(tr("&Samples"), format_);
  layout->addRow(tr("Sample &rate"), rate_);
  layout->addRow(tr("&Gain"), gain_);
  if (session.document().heardNote() != session.document().note()) {
    layout->addRow(makeText(tr("Layers and partials that are switched off are left out.")));
  }
  layout->addRow(peakText_);
  layout->addRow(clipWarning_);
  layout->addRow(buttons);
  peakText_->setMinimumWidth(20 * fontMetrics().height());

  connect(buttons, &QDialogButtonBox::accepted, this, &ExportDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  connect(format_, &QComboBox::currentIndexChanged, this, &ExportDialog::showPeak);
  connect(&job_, &Job::runningChanged, this, [this] { export_->setEnabled(!job_.running()); });
  connect(&job_, &Job::failed, this, [this](const QString& message) { showError(this, message); });
  gain_->onChange([this](Decibels) { showPeak(); });
  rate_->onChange([this](double) { renderSound(); });
  renderSound();
}

QWidget* ExportDialog::makeClipWarning() {
  auto* warning = new QWidget;
  auto* row = new QHBoxLayout(warning);
  row->setContentsMargins({});
  row->addWidget(makeButton(tr("Use &Float"), tr("Keep the level, in a format that cannot clip"),
                            [this] { format_->setCurrentIndex(static_cast<int>(SampleFormat::Float)); }));
  row->addWidget(makeButton(tr("&Lower the Gain"), tr("Bring the peak just under full scale"),
                            [this] { gain_->setValue(std::floor(-10 * decibelsOfGain(peak_) - 1) / 10); }));
  warning->hide();
  return warning;
}

void ExportDialog::renderSound() {
  sound_.reset();
  job_.start([note = session_->document().heardNote(),
              rate = sampleRate()](Progress&) { return wavematch::render(note, rate); },
             [this](Signal sound) {
               peak_ = peakOf(sound.samples);
               sound_ = std::make_shared<const Signal>(std::move(sound));
               showPeak();
             });
}

void ExportDialog::showPeak() {
  const Decibels peak = decibelsOfGain(peak_) + gain_->value();
  const bool clips = peak > 0 && format() != SampleFormat::Float;
  peakText_->setText(
      (clips ? tr("This would clip: the peak is %L1 dB over full scale.") : tr("The peak is at %L1 dB."))
          .arg(peak, 0, 'f', 1));
  clipWarning_->setVisible(clips);
  export_->setText(clips ? tr("&Export Clipped…") : tr("&Export…"));
}

void ExportDialog::accept() {
  if (!sound_) {
    return;
  }
  const Path path = askToSave(this, tr("Export WAV"), suggestedPath(session_->document(), "-synthetic.wav"),
                              tr("WAV audio"));
  if (path.empty()) {
    return;
  }
  try {
    refuseToOverwriteSources(session_->document(), path);
  } catch (const FileError& error) {
    showError(this, QString::fromUtf8(error.what()));
    return;
  }
  QSettings().setValue(kFormatKey, format_->currentIndex());
  job_.start(
      [target = path, sound = sound_, gain = static_cast<float>(gainOfDecibels(gain_->value())),
       chosen = format()](Progress&) {
        Signal scaled = *sound;
        for (float& sample : scaled.samples) {
          sample *= gain;
        }
        writeWav(target, scaled, chosen);
        return toText(target);
      },
      [this](const QString& written) {
        emit session_->remark(tr("Exported %1").arg(written));
        QDialog::accept();
      });
}

}  // namespace wavematch::ui
