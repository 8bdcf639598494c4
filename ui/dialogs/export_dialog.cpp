#include "ui/dialogs/export_dialog.h"

#include <QDialogButtonBox>

#include "core/system/disk.h"
#include "core/workflow/instruments/instrument_building.h"
#include "core/workflow/instruments/instrument_export.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {
namespace {

struct KindText {
  const char* title;
  const char* summary;
  const char* ending;
};

// The sound, then each `ExportKind`.
constexpr std::array<KindText, 8> kKindTexts{{
    {"Sound (WAV)", "The note as audio, with all its channels.", ""},
    {"Single cycle (WAV)", "One period of the repeated wave, for an oscillator.", "-period"},
    {"Wavetable (WAV)",
     "The note's changing shape, for Serum, Vital and Surge. It changes only if the note has overtones.",
     "-wavetable"},
    {"Wavetable (Surge .wt)",
     "The note's changing shape, in Surge's own format. It changes only if the note has overtones.", ""},
    {"Instrument (SFZ)",
     "A tuned instrument for a sampler, looped if the note is held. Its samples go into a folder beside it.",
     ""},
    {"Partials (SDIF)", "Each partial's frequency, level and phase, without the noise.", ""},
    {"Partials (SPEAR text)", "Each partial's frequency and level, without phases or noise.", "-partials"},
    {"Curves (CSV)", "The amplitude, and in a second file the pitch, for Sonic Visualiser or a spreadsheet.",
     "-curves"},
}};

}  // namespace

ExportDialog::ExportDialog(const Document& document, bool auditioning, QWidget* parent)
    : QDialog(parent),
      document_(&document),
      kind_(makeChoice(tr("Export as"), tr("The kind of file"), {})),
      summary_(makeText()),
      sound_(new SoundExportPage(document)),
      cycleLength_(new NumberField(tr("Cycle length"),
                                   tr("Harmonics that so few samples cannot hold are left out"), 3, 1 << 20,
                                   0, tr(" samples"))),
      frameLength_(makeChoice(tr("Frame length"), tr("In samples. Serum and Vital need 2048"),
                              {"256", "512", "1024", "2048", "4096"})),
      frames_(new NumberField(tr("Frames"), tr("Spread evenly over the note"), 1, 256, 0)),
      step_(new NumberField(tr("Step"), tr("The time between points"), 0.2, 1000, 1, " ms")),
      format_(makeFormatChoice()),
      cycleFormat_(makeChoice(tr("Samples"), tr("Surge reads float and 16 bits, but not 24"), formatNames())),
      othersText_(makeText(tr("This note alone"))),
      others_(
          makeRow({othersText_,
                   makeButton(tr("&Add Projects…"),
                              tr("Other notes of the instrument; each serves the keys nearest to its pitch"),
                              [this] { addProjects(); })})),
      form_(new QFormLayout(this)),
      tasks_([this](const QString& message) { showError(this, message); }),
      exporter_(document, tasks_, *this) {
  setWindowTitle(tr("Export"));
  for (const KindText& text : kKindTexts) {
    kind_->addItem(tr(text.title));
  }
  const ExportOptions standard;
  cycleLength_->display(static_cast<double>(standard.length));
  frameLength_->setCurrentText(QString::number(standard.length));
  frames_->display(static_cast<double>(standard.frames));
  cycleFormat_->setCurrentIndex(static_cast<int>(usualFormatOf(ExportKind::Cycle)));
  step_->display(1000 * standard.step);
  summary_->setFixedSize(23 * fontMetrics().height(), 2 * fontMetrics().lineSpacing() + 8);
  summary_->setAlignment(Qt::AlignTop);

  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  export_ = buttons->addButton(tr("&Export…"), QDialogButtonBox::AcceptRole);
  export_->setDefault(true);
  buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);

  form_->setSizeConstraint(QLayout::SetFixedSize);
  form_->addRow(tr("E&xport as"), kind_);
  form_->addRow(summary_);
  form_->addRow(sound_);
  form_->addRow(tr("Cycle len&gth"), cycleLength_);
  form_->addRow(tr("Frame len&gth"), frameLength_);
  form_->addRow(tr("F&rames"), frames_);
  form_->addRow(tr("S&tep"), step_);
  form_->addRow(tr("&Samples"), format_);
  form_->addRow(tr("&Samples"), cycleFormat_);
  form_->addRow(tr("Notes"), others_);
  if (document.hearsKept()) {
    form_->addRow(
        makeText(tr("You hear the kept version, but the present one is exported. To export the kept one, "
                    "first choose Play ▸ Go Back to the Kept Version.")));
  }
  if (document.heardNote() != document.note()) {
    form_->addRow(makeText(tr("Layers and partials that are switched off are left out.")));
  }
  if (auditioning) {
    form_->addRow(
        makeText(tr("The curve that you are trying is not applied, so it is left out. To keep it, press "
                    "Apply in the Curves tab first.")));
  }
  form_->addRow(buttons);

  connect(buttons, &QDialogButtonBox::accepted, this, &ExportDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
  connect(kind_, &QComboBox::currentIndexChanged, this, &ExportDialog::showKind);
  connect(sound_, &SoundExportPage::changed, this, &ExportDialog::showReadiness);
  connect(&tasks_, &TaskQueue::changed, this, &ExportDialog::showReadiness);
  showKind();
  kind_->setFocus();
}

std::optional<ExportKind> ExportDialog::kind() const {
  return kind_->currentIndex() == 0 ? std::nullopt
                                    : std::optional(static_cast<ExportKind>(kind_->currentIndex() - 1));
}

void ExportDialog::addProjects() {
  for (const Path& path : askToOpenSeveral(this, tr("Add Projects"), FileKinds::Projects)) {
    if (!isSameFile(path, document_->projectPath()) && std::ranges::count(projects_, path) == 0) {
      projects_.push_back(path);
      othersText_->setText(tr("This note and %1 more").arg(projects_.size()));
    }
  }
}

void ExportDialog::showKind() {
  const bool table = kind() == ExportKind::Wavetable || kind() == ExportKind::Wt;
  summary_->setText(tr(kKindTexts.at(kind_->currentIndex()).summary));
  form_->setRowVisible(sound_, !kind());
  form_->setRowVisible(cycleLength_, kind() == ExportKind::Cycle);
  form_->setRowVisible(frameLength_, table);
  form_->setRowVisible(frames_, table);
  form_->setRowVisible(step_, kind() >= ExportKind::Sdif);
  form_->setRowVisible(format_, kind() == ExportKind::Sfz);
  form_->setRowVisible(cycleFormat_, kind() == ExportKind::Cycle);
  form_->setRowVisible(others_, kind() == ExportKind::Sfz);
  showReadiness();
}

void ExportDialog::showReadiness() {
  export_->setEnabled(!tasks_.running() && (kind() || sound_->ready()));
  export_->setText(!kind() && sound_->clips() ? tr("&Export Clipped…") : tr("&Export…"));
}

ExportOptions ExportDialog::options() const {
  return {.length = kind() == ExportKind::Cycle ? nearestWhole(cycleLength_->value())
                                                : frameLength_->currentText().toInt(),
          .frames = nearestWhole(frames_->value()),
          .step = step_->value() / 1000,
          .format = static_cast<SampleFormat>(
              (kind() == ExportKind::Cycle ? cycleFormat_ : format_)->currentIndex()),
          .start = document_->project().start()};
}

Exporter::MakeFiles ExportDialog::filesFor(const Path& path) const {
  return [path, chosen = kind(), settings = options(), encode = sound_->encoder(),
          note = document_->heardNote(), name = toPath(document_->displayName()), projects = projects_,
          leftOut = leftOut_](Progress& progress) {
    if (!chosen) {
      return oneFile(path, encode());
    }
    if (chosen != ExportKind::Sfz) {
      return exportOf(note, *chosen, path, settings);
    }
    const BuiltInstrument built =
        instrumentOfProjects(projects, PlacedNote{std::make_shared<const Note>(note), name.string()});
    *leftOut = built.leftOut;
    return sfzOf(built.instrument, path, {settings.format}, progress);
  };
}

void ExportDialog::reject() {
  if (!tasks_.committed()) {
    QDialog::reject();
  }
}

void ExportDialog::accept() {
  const std::optional<ExportKind> chosen = kind();
  if (!export_->isEnabled()) {
    return;
  }
  const KindText& text = kKindTexts.at(kind_->currentIndex());
  const std::string ending =
      chosen ? std::string(text.ending).append(extensionOf(*chosen)) : sound_->ending();
  const Path path = exporter_.askForName(
      {chosen ? tr("Export As") : tr("Export WAV"), ending, tr(text.title).section(" (", 0, 0)});
  if (path.empty() || (!chosen && !sound_->ready())) {
    return;
  }
  exporter_.write(path, chosen == ExportKind::Sfz ? projects_ : std::vector<Path>(), filesFor(path),
                  [this](const Path& written) {
                    written_ = written;
                    QDialog::accept();
                  });
}

}  // namespace wavematch::ui
