#include "ui/dialogs/sound_export_page.h"

#include <QFormLayout>
#include <QSettings>

#include "core/model/pitch_name.h"
#include "core/workflow/sound_export.h"
#include "ui/widgets/layer_names.h"

namespace wavematch::ui {
namespace {

constexpr const char* kFormatKey = "export/format";

}  // namespace

QStringList formatNames() {
  return {QObject::tr("16 bits, dithered"), QObject::tr("24 bits"), QObject::tr("32-bit float")};
}

QComboBox* makeFormatChoice() {
  QComboBox* choice = makeChoice(QObject::tr("Samples"), QObject::tr("Float never clips"), formatNames());
  choice->setCurrentIndex(std::clamp(QSettings().value(kFormatKey, 1).toInt(), 0, 2));
  QObject::connect(choice, &QComboBox::activated, choice,
                   [](int index) { QSettings().setValue(kFormatKey, index); });
  return choice;
}

SoundExportPage::SoundExportPage(const Document& document)
    : document_(&document),
      content_(makeChoice(tr("Content"), tr("The whole sound, what it still lacks, or one layer"), {})),
      mono_(makeCheckBox(tr("Fold to &mono"), tr("Write one channel, in which nothing of the two cancels"),
                         [this](bool) { renderSound(); })),
      pitch_(new QLineEdit),
      formants_(makeCheckBox(tr("&Keep the formants"),
                             tr("At another pitch, leave the spectral envelope where it is"),
                             [this](bool) { renderSound(); })),
      length_(new NumberField(tr("Length"), tr("The attack and the pitch stay as they are"), 0.001,
                              kLongestSound, 3, " s")),
      format_(makeFormatChoice()),
      rate_(new NumberField(tr("Sample rate"), tr("The sound is rendered anew at this rate"),
                            kLowestSampleRate, kHighestSampleRate, 0, " Hz")),
      gain_(new NumberField(tr("Gain"), tr("At 0 dB the file is as loud as what you hear"), -200, 120, 1,
                            " dB")),
      peakText_(makeText()),
      clipWarning_(makeClipWarning()),
      job_([this](const QString& message) { peakText_->setText(message); }) {
  const Note& note = document.note();
  addContent(tr("The synthetic sound"), {.ending = "-synthetic.wav"});
  if (document.recording()) {
    addContent(tr("The difference from the recording"), {.difference = true, .ending = "-difference.wav"});
  }
  for (const auto& [part, ending] :
       {std::pair(Part::Cycle, "-cycle.wav"), std::pair(Part::Overtones, "-overtones.wav"),
        std::pair(Part::Resonances, "-resonances.wav"), std::pair(Part::Noise, "-noise.wav"),
        std::pair(Part::Background, "-background.wav")}) {
    if (hasPart(note, part)) {
      addContent(tr("%1 alone").arg(nameOf(part)), {.alone = part, .ending = ending});
    }
  }
  describe(*pitch_, tr("Pitch"), tr("A note such as Bb3, or a frequency. The timing stays"));
  pitch_->setPlaceholderText(tr("As it is: %1, %L2 Hz")
                                 .arg(QString::fromStdString(noteName(note.cycle.frequency)))
                                 .arg(note.cycle.frequency, 0, 'f', 1));
  length_->display(note.duration());
  ownLength_ = length_->value();
  rate_->display(note.sampleRate);
  rate_->setSingleStep(100);
  peakText_->setAccessibleName(tr("Peak"));

  auto* layout = new QFormLayout(this);
  layout->setContentsMargins({});
  layout->addRow(tr("C&ontent"), content_);
  layout->addRow(QString(), mono_);
  layout->setRowVisible(mono_, isStereo(note));
  layout->addRow(tr("&Pitch"), pitch_);
  layout->addRow(QString(), formants_);
  layout->addRow(tr("Le&ngth"), length_);
  layout->addRow(tr("&Samples"), format_);
  layout->addRow(tr("Sample &rate"), rate_);
  layout->addRow(tr("&Gain"), gain_);
  layout->addRow(peakText_);
  layout->addRow(clipWarning_);

  connect(format_, &QComboBox::currentIndexChanged, this, &SoundExportPage::showPeak);
  connect(content_, &QComboBox::currentIndexChanged, this, &SoundExportPage::renderSound);
  connect(pitch_, &QLineEdit::textChanged, this, &SoundExportPage::renderSound);
  // The buttons against clipping must be there before Tab looks for the next control.
  gain_->setKeyboardTracking(true);
  gain_->onChange([this](Decibels) { showPeak(); });
  rate_->onChange([this](double) { renderSound(); });
  length_->onChange([this](Seconds) { renderSound(); });
  renderSound();
}

void SoundExportPage::addContent(const QString& text, Content content) {
  contents_.push_back(std::move(content));
  content_->addItem(text);
}

QWidget* SoundExportPage::makeClipWarning() {
  QWidget* warning =
      makeRow({makeButton(tr("Use &Float"), tr("Keep the level, in a format that cannot clip"),
                          [this] { format_->setCurrentIndex(static_cast<int>(SampleFormat::Float)); }),
               makeButton(tr("&Lower the Gain"), tr("Bring the peak just under full scale"),
                          [this] { gain_->setValue(std::floor(-10 * decibelsOfGain(peak_) - 1) / 10); })});
  warning->hide();
  return warning;
}

void SoundExportPage::renderSound() {
  job_.cancel();
  sound_.reset();
  emit changed();
  const Document& document = *document_;
  const int rate = static_cast<int>(rate_->value());
  const bool free = !content().difference;
  pitch_->setEnabled(free);
  length_->setEnabled(free);
  const bool transposed = free && !pitch_->text().trimmed().isEmpty();
  formants_->setEnabled(transposed);
  const std::optional<Hertz> pitch = transposed ? parsePitch(pitch_->text().toStdString()) : std::nullopt;
  if (transposed && !isUsablePitch(pitch.value_or(0), rate)) {
    peakText_->setText(tr("Type a note such as Bb3, or a frequency that the rate can hold."));
    return;
  }
  const SoundRequest request{
      .mix = content().alone ? Mix{.solo = content().alone} : document.mix(),
      .pitch = pitch,
      .duration = free && length_->value() != ownLength_ ? std::optional(length_->value()) : std::nullopt,
      .sampleRate = rate,
      .mono = mono_->isChecked(),
      .keepsFormants = formants_->isChecked()};
  peakText_->setText(tr("Rendering…"));
  job_.start(
      [note = document.note(), request,
       recording = free ? nullptr : document.state().recording](Progress& progress) {
        const auto sound = std::make_shared<const Sound>(
            recording ? differenceSoundOf(recordedSoundOf(*recording), note, request, progress)
                      : soundOf(note, request, progress));
        return std::pair(sound, peakOfSound(*sound));
      },
      [this](const auto& result) {
        std::tie(sound_, peak_) = result;
        showPeak();
      });
}

bool SoundExportPage::clips() const {
  return ready() && decibelsOfGain(peak_) + gain_->value() > 0 && format() != SampleFormat::Float;
}

void SoundExportPage::showPeak() {
  if (ready()) {
    peakText_->setText(
        (clips() ? tr("This would clip: the peak is %L1 dB over full scale.") : tr("The peak is at %L1 dB."))
            .arg(decibelsOfGain(peak_) + gain_->value(), 0, 'f', 1));
  }
  clipWarning_->setVisible(clips());
  emit changed();
}

std::function<std::string()> SoundExportPage::encoder() const {
  return [sound = sound_, gain = gainOfDecibels(gain_->value()), chosen = format()] {
    Sound louder = *sound;
    amplifySound(louder, gain);
    return wavOfSound(louder, chosen);
  };
}

}  // namespace wavematch::ui
