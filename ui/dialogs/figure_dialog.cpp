#include "ui/dialogs/figure_dialog.h"

#include <QBuffer>
#include <QDialogButtonBox>
#include <QHBoxLayout>
#include <QPainter>
#include <QScreen>
#include <QSettings>
#include <QVBoxLayout>

#include "core/dsp/cancellation.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"

namespace wavematch::ui {
namespace {

constexpr const char* kFigureFormatKey = "figure/format";
constexpr int kPdfItem = 1;
constexpr int kComposeRetryMs = 20;

// In the pixels of the page. Lanes alone, or a chart alone, have about the shape of a slide.
constexpr int kHeightOfLanes = 320;
constexpr int kHeightOfLanesAboveCharts = 260;
constexpr int kHeightOfChart = 140;
constexpr int kHeightOfOnlyChart = 250;

/// Once in each row, unless its panel says more.
std::vector<FigurePage::Row> withChannelNamed(std::vector<FigurePage::Row> rows, const Document& document) {
  for (FigurePage::Row& row : rows) {
    if (isStereo(document.note()) && row.front().remark.isEmpty()) {
      row.front().remark =
          document.shownSide() == Side::Left ? QObject::tr("Left channel") : QObject::tr("Right channel");
    }
  }
  return rows;
}

std::string pngBytesOf(const QImage& image) {
  QBuffer buffer;
  if (!image.save(&buffer, "PNG")) {
    throw std::runtime_error("The picture could not be encoded.");
  }
  return buffer.data().toStdString();
}

}  // namespace

class FigureDialog::Preview : public QWidget {
 public:
  explicit Preview(const FigurePage& page) : page_(&page) {
    describe(*this, QObject::tr("Preview"), QObject::tr("The figure as it will be written"));
    setMinimumSize(320, 240);
  }

  void renew() {
    image_ = {};
    update();
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    constexpr int kBorder = 10;
    constexpr int kOversampling = 2;  // Fine lines then look as they do in the file.
    QPainter painter(this);
    painter.fillRect(rect(), withAlpha(palette().color(QPalette::Text), 0.12F));
    if (page_->empty()) {
      return;
    }
    const QSize room = size().shrunkBy({kBorder, kBorder, kBorder, kBorder});
    QRect sheet({}, page_->sizeInMm().scaled(room, Qt::KeepAspectRatio).toSize());
    sheet.moveCenter(rect().center());
    if (const int dots = qRound(sheet.width() * devicePixelRatioF()); image_.width() != dots) {
      image_ = page_->image(kOversampling * dots).scaledToWidth(dots, Qt::SmoothTransformation);
      image_.setDevicePixelRatio(devicePixelRatioF());
    }
    painter.drawImage(sheet.topLeft(), image_);
  }

 private:
  const FigurePage* page_;
  QImage image_;
};

FigureDialog::FigureDialog(const Document& document, const ViewState& view, WaveRenderer& waves, Lanes lanes,
                           QWidget* parent)
    : QDialog(parent),
      document_(&document),
      view_(&view),
      waves_(&waves),
      canvas_(std::move(lanes)),
      lanes_(makeTick(tr("&Lanes"), tr("The lanes in sight. To leave one out, hide it under View."),
                      "figure/lanes", true)),
      handles_(makeTick(tr("Ha&ndles"), tr("The points, the selection, the marked range and the cursor"),
                        "figure/handles", false)),
      cycle_(makeTick(tr("C&ycle"), tr("One period, as in the Cycle tab"), "figure/cycle", false)),
      harmonics_(
          makeTick(tr("&Harmonics"), tr("The levels of the cycle's harmonics"), "figure/harmonics", false)),
      spectrum_(makeTick(tr("&Spectrum"), tr("Of the marked range, or else of the times in sight"),
                         "figure/spectrum", false)),
      format_(makeChoice(tr("Format"), tr("A PNG goes on any slide. A PDF stays sharp at any size."),
                         {tr("PNG, %1 dpi").arg(FigurePage::kDotsPerInch), tr("PDF, vector")})),
      status_(makeText()),
      preview_(new Preview(page_)),
      measuring_([this](const QString& message) {
        spectrum_->setChecked(false);
        invalidate();
        showError(this, message);
      }),
      tasks_([this](const QString& message) { showError(this, message); }),
      exporter_(document, tasks_, *this) {
  setWindowTitle(tr("Export the View"));
  format_->setCurrentIndex(std::clamp(QSettings().value(kFigureFormatKey).toInt(), 0, kPdfItem));
  status_->setAccessibleName(tr("Status"));
  auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
  export_ = buttons->addButton(tr("&Export…"), QDialogButtonBox::AcceptRole);
  export_->setDefault(true);
  buttons->button(QDialogButtonBox::Cancel)->setAutoDefault(false);
  QLabel* formatHeading = makeHeading(tr("&Format"));
  formatHeading->setBuddy(format_);

  auto* choices = new QVBoxLayout;
  choices->addWidget(makeHeading(tr("Include")));
  for (QCheckBox* tick : {lanes_, cycle_, harmonics_, spectrum_, handles_}) {
    choices->addWidget(tick);
  }
  choices->addSpacing(fontMetrics().height());
  choices->addWidget(formatHeading);
  choices->addWidget(format_);
  choices->addWidget(status_);
  choices->addStretch();
  choices->addWidget(buttons);
  auto* layout = new QHBoxLayout(this);
  layout->addWidget(preview_, 1);
  layout->addLayout(choices);
  resize(QSize(940, 660).boundedTo(screen()->availableSize() * 0.9));

  composing_.setSingleShot(true);
  connect(&composing_, &QTimer::timeout, this, &FigureDialog::compose);
  connect(buttons, &QDialogButtonBox::accepted, this, &FigureDialog::accept);
  connect(buttons, &QDialogButtonBox::rejected, this, &FigureDialog::reject);
  connect(format_, &QComboBox::activated, this,
          [](int index) { QSettings().setValue(kFigureFormatKey, index); });
  connect(&tasks_, &TaskQueue::changed, this, &FigureDialog::showReadiness);
  // A match that was under way may end while the dialog is open.
  connect(&waves, &WaveRenderer::changed, this, &FigureDialog::invalidate);
  connect(&document, &Document::playedNoteChanged, this, &FigureDialog::forgetSpectra);
  connect(&document, &Document::recordingChanged, this, &FigureDialog::forgetSpectra);
  lanes_->setFocus();
  invalidate();
}

QCheckBox* FigureDialog::makeTick(const QString& text, const QString& tip, const char* key, bool usual) {
  QCheckBox* tick = makeCheckBox(text, tip, [this, key](bool on) {
    QSettings().setValue(key, on);
    invalidate();
  });
  tick->setAccessibleName(QString(text).remove('&'));
  tick->setChecked(QSettings().value(key, usual).toBool());
  return tick;
}

void FigureDialog::setCycles(ComparedCycles cycles) {
  cycles_ = std::move(cycles);
  invalidate();
}

void FigureDialog::invalidate() {
  stale_ = true;
  composing_.start(0);
  showReadiness();
}

void FigureDialog::forgetSpectra() {
  measuring_.cancel();
  spectra_.reset();
  invalidate();
}

void FigureDialog::measureSpectra() {
  const Note& note = document_->shown().mono;
  const TimeRange wanted = view_->range().empty() ? view_->visible() : view_->range();
  const TimeRange times{std::clamp(wanted.start, 0.0, note.duration()),
                        std::clamp(wanted.end, 0.0, note.duration())};
  measuring_.start(
      [tiles = waves_->tiles(), recording = document_->recording(), times,
       pitch = note.cycle.frequency](Progress& progress) {
        const CancellationScope scope(&progress);
        return ComparedSpectra{pitch, times,
                               meanSpectrum(WaveTiles(tiles).signalOf(Wave::Synthetic), times, pitch),
                               recording ? meanSpectrum(recording->signal, times, pitch) : MeanSpectrum()};
      },
      [this](ComparedSpectra spectra) {
        spectra_ = std::move(spectra);
        invalidate();
      });
}

void FigureDialog::compose() {
  const bool lacksSpectra = spectrum_->isChecked() && !spectra_;
  const bool lacksCycles = (cycle_->isChecked() || harmonics_->isChecked()) && !cycles_;
  if (lacksSpectra && !measuring_.running()) {
    measureSpectra();
  }
  const bool lacksLanes = lanes_->isChecked() && !(waves_->isVisibleFresh() && canvas_.areDrawn());
  if (lacksSpectra || lacksCycles || lacksLanes) {
    composing_.start(kComposeRetryMs);
    return;
  }
  page_ = FigurePage(withChannelNamed(rows(), *document_));
  stale_ = false;
  preview_->renew();
  showReadiness();
}

std::vector<FigurePage::Row> FigureDialog::rows() const {
  const int columns = (cycle_->isChecked() ? 1 : 0) + (harmonics_->isChecked() ? 1 : 0);
  const int chartRows = (columns > 0 ? 1 : 0) + (spectrum_->isChecked() ? 1 : 0);
  const int fullWidth = FigurePage::plotWidthIn(1);
  std::vector<FigurePage::Row> all;
  if (lanes_->isChecked()) {
    for (FigurePanel& lane :
         canvas_.print({fullWidth, chartRows > 0 ? kHeightOfLanesAboveCharts : kHeightOfLanes},
                       handles_->isChecked() ? Plot::Marks::Shown : Plot::Marks::Hidden)) {
      all.emplace_back().push_back(std::move(lane));
    }
  }
  const int height = all.empty() && chartRows == 1 ? kHeightOfOnlyChart : kHeightOfChart;
  if (columns > 0 && cycles_) {
    const QSize size(FigurePage::plotWidthIn(columns), height);
    FigurePage::Row& row = all.emplace_back();
    if (cycle_->isChecked()) {
      row.push_back(cyclePanelOf(*cycles_, size));
    }
    if (harmonics_->isChecked()) {
      row.push_back(harmonicsPanelOf(*cycles_, size));
    }
  }
  if (spectrum_->isChecked() && spectra_) {
    all.emplace_back().push_back(spectrumPanelOf(*spectra_, {fullWidth, height}));
  }
  return all;
}

void FigureDialog::showReadiness() {
  handles_->setEnabled(lanes_->isChecked());
  export_->setEnabled(!stale_ && !page_.empty() && !tasks_.running());
  if (stale_ || tasks_.running()) {
    status_->setText(tasks_.running() ? tr("Writing…") : tr("Drawing…"));
  } else if (page_.empty()) {
    status_->setText(tr("Tick something to include."));
  } else {
    status_->setText(
        tr("%1 × %2 mm").arg(qRound(page_.sizeInMm().width())).arg(qRound(page_.sizeInMm().height())));
  }
}

void FigureDialog::reject() {
  if (!tasks_.committed()) {
    QDialog::reject();
  }
}

void FigureDialog::accept() {
  if (!export_->isEnabled()) {
    return;
  }
  const FigurePage shown = page_;
  const bool pdf = format_->currentIndex() == kPdfItem;
  const Path path = exporter_.askForName(
      {windowTitle(), pdf ? ".pdf" : ".png", pdf ? tr("PDF documents") : tr("PNG pictures")});
  if (path.empty()) {
    return;
  }
  // A page is painted on this thread only, but encoding is what takes long.
  exporter_.write(
      path, {},
      [path, pdf, bytes = pdf ? shown.pdf() : QByteArray(), image = pdf ? QImage() : shown.imageForPrint()](
          Progress&) { return oneFile(path, pdf ? bytes.toStdString() : pngBytesOf(image)); },
      [this](const Path& file) {
        written_ = file;
        QDialog::accept();
      });
}

}  // namespace wavematch::ui
