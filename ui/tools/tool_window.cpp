#include "ui/tools/tool_window.h"

#include <QProgressBar>

#include "core/io/audio/wav_writer.h"
#include "ui/widgets/paths.h"

namespace wavematch::ui {

ToolWindow::ToolWindow(const ToolContext& context, QWidget* parent, const QString& title,
                       const QString& purpose)
    : QDialog(parent),
      context_(context),
      controls_(new QFormLayout),
      charts_(new QGridLayout),
      commands_(new QHBoxLayout),
      playBar_(new PlayBar(*context.playback)),
      status_(makeText()),
      job_(sayFailure(), this),
      exports_([this](const QString& message) { showError(this, message); }, this),
      exporter_(*context.document, exports_, *this) {
  setWindowTitle(title);
  setWindowFlag(Qt::WindowMinMaxButtonsHint);
  auto* side = new QWidget;
  side->setLayout(controls_);
  side->setFixedWidth(21 * fontMetrics().height());
  controls_->setContentsMargins(0, 0, 6, 0);
  controls_->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
  controls_->addRow(makeText(purpose));
  commands_->addWidget(playBar_);
  commands_->addStretch();

  auto* layout = new QGridLayout(this);
  layout->addWidget(side, 0, 0);
  layout->addLayout(charts_, 0, 1);
  layout->addLayout(commands_, 1, 0, 1, 2);
  layout->addWidget(makeStatusRow(), 2, 0, 1, 2);
  layout->setColumnStretch(1, 1);
  layout->setRowStretch(0, 1);
  resize(QSize(78 * fontMetrics().height(), 46 * fontMetrics().height())
             .boundedTo(screen()->availableSize() - QSize(20, 60)));

  recompute_.setSingleShot(true);
  recompute_.setInterval(20);
  connect(&recompute_, &QTimer::timeout, this, [this] { compute(); });
  connect(playBar_, &PlayBar::failed, this, &ToolWindow::say);
}

QWidget* ToolWindow::makeStatusRow() {
  auto* bar = new QProgressBar;
  bar->setAccessibleName(tr("Progress"));
  bar->setTextVisible(false);
  bar->setFixedWidth(140);
  QPushButton* cancel = makeButton(tr("Cancel"), tr("Stop this work (Esc)"), [this] { reject(); });
  QWidget* progress = makeRow({bar, cancel});
  progress->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
  progress->hide();
  status_->setAccessibleName(tr("Status"));
  status_->setWordWrap(false);
  status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  status_->setFixedHeight(cancel->sizeHint().height());

  // Work that is over at once never shows.
  auto* timer = new QTimer(this);
  connect(timer, &QTimer::timeout, this, [=, this] {
    const double share = exports_.running() ? exports_.share() : job_.share();
    status_->setText((exports_.running() ? exports_.name() : doing_) + "…");
    bar->setRange(0, share > 0 ? 100 : 0);
    bar->setValue(static_cast<int>(100 * share));
    progress->show();
  });
  const auto follow = [=, this] {
    job_.running() || exports_.running() ? timer->start(150) : timer->stop();
    progress->hide();
    status_->setText(said_);
  };
  connect(&job_, &Job::runningChanged, this, follow);
  connect(&exports_, &TaskQueue::changed, this, follow);
  return makeRow({status_, progress});
}

void ToolWindow::place(Chart* chart, int row, int column, int columns) {
  charts_->addWidget(chart, row, column, 1, columns);
  charts_->setRowStretch(row, 1);
  connect(chart, &GesturePlot::hinted, this,
          [this](const QString& hint) { status_->setText(hint.isEmpty() ? said_ : hint); });
}

QPushButton* ToolWindow::addCommand(const QString& text, const QString& tip, std::function<void()> clicked) {
  QPushButton* button = makeButton(text, tip, std::move(clicked));
  commands_->addWidget(button);
  commandButtons_ << button;
  return button;
}

void ToolWindow::enableCommands(bool enabled) {
  for (QPushButton* button : std::as_const(commandButtons_)) {
    button->setEnabled(enabled);
  }
}

void ToolWindow::showNothing(const QString& why) {
  job_.cancel();
  playBar_->clearSounds();
  for (GesturePlot* plot : findChildren<GesturePlot*>()) {
    dynamic_cast<Chart&>(*plot).reset();
  }
  enableCommands(false);
  say(why);
}

void ToolWindow::say(const QString& text) {
  said_ = text;
  status_->setText(text);
  status_->setToolTip("<p>" + text.toHtmlEscaped() + "</p>");
}

void ToolWindow::sayTroubles(std::vector<std::string> troubles, const std::vector<std::string>& more,
                             const QString& otherwise) {
  troubles.insert(troubles.end(), more.begin(), more.end());
  if (troubles.empty()) {
    say(otherwise);
    return;
  }
  say((troubles.size() > 1 ? tr("%1 problems, of which the first: ").arg(troubles.size()) : "") +
      QString::fromStdString(troubles.front()));
  QString all;
  for (const std::string& trouble : std::span(troubles).first(std::min<std::size_t>(troubles.size(), 20))) {
    all += "<p>" + QString::fromStdString(trouble).toHtmlEscaped() + "</p>";
  }
  status_->setToolTip(all);
}

void ToolWindow::exportFile(const Exporter::Question& question, std::vector<Path> inputs,
                            Exporter::MakeBytes make, Exporter::Written written) {
  exporter_.askAndWrite(question, std::move(inputs), std::move(make),
                        [this, written = std::move(written)](const Path& path) {
                          say(tr("Exported %1").arg(toText(path)));
                          if (written) {
                            written(path);
                          }
                        });
}

void ToolWindow::exportSound(SharedSound sound, const std::string& ending, std::vector<Path> inputs,
                             Exporter::Written written) {
  exportFile(
      {tr("Export WAV"), ending, tr("WAV audio")}, std::move(inputs),
      [sound = std::move(sound)] {
        const Sound whole = sound.copy();
        return wavOfSound(
            whole, soundWouldClip(whole, SampleFormat::Pcm24) ? SampleFormat::Float : SampleFormat::Pcm24);
      },
      std::move(written));
}

bool ToolWindow::busy() const {
  return recompute_.isActive() || std::ranges::any_of(findChildren<Job*>(), &Job::running);
}

void ToolWindow::reject() {
  if (exports_.committed()) {
    say(tr("The files are already being written."));
  } else if (exports_.running()) {
    exports_.cancel();
    say(tr("The export was cancelled."));
  } else if (job_.running()) {
    job_.cancel();
    recompute_.stop();
    interrupted_ = true;
    say(tr("Cancelled. Change a setting to start again."));
  } else {
    QDialog::reject();
  }
}

void ToolWindow::hideEvent(QHideEvent* event) {
  playBar_->stop();
  QDialog::hideEvent(event);
}

void ToolWindow::showEvent(QShowEvent* event) {
  QDialog::showEvent(event);
  if (std::exchange(interrupted_, false)) {
    invalidate();
  }
}

}  // namespace wavematch::ui
