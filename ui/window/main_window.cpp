#include "ui/window/main_window.h"

#include <QAbstractButton>
#include <QApplication>
#include <QCloseEvent>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>
#include <QVBoxLayout>

#include "core/io/project/instrument_file.h"
#include "core/workflow/instruments/instrument_sources.h"
#include "ui/controllers/keeping.h"
#include "ui/dialogs/record_dialog.h"
#include "ui/panels/welcome_page.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/key_places.h"
#include "ui/widgets/key_repeats.h"
#include "ui/widgets/paths.h"
#include "ui/window/menus.h"
#include "ui/window/status_bar.h"

namespace wavematch::ui {
namespace {

// Opening the device can take a moment, so the first picture goes first.
constexpr int kDeviceDelayMs = 150;
constexpr QPoint kSecondWindowOffset(40, 40);

void openAtStart(MainWindow& window, const Path& file, const Path& cycleFile) {
  if (isSetOfNotes(file)) {
    window.instrumentWindow().fillEditorOnOpening();
  }
  window.files().open(file, cycleFile);
}

}  // namespace

MainWindow::MainWindow()
    : notices_(new NoticeBar),
      canvas_(new Canvas(session_)),
      curvesMenu_(new QMenu(tr("&Curves"), this)),
      sidePanel_(new SidePanel(session_, *curvesMenu_)),
      files_(*this, session_.document(), session_.tasks(), session_.messages(), session_.cycle(), *notices_),
      exporter_(session_.document(), session_.tasks(), *this) {
  setWindowIcon(QIcon(":/wavematch.png"));
  setAcceptDrops(true);
  reachShortcutsByPlace();
  dropUnflaggedRepeats();
  routePinchesByWindow();
  setContextMenuPolicy(Qt::NoContextMenu);
  addDockWidget(Qt::RightDockWidgetArea, sidePanel_);
  addFileMenu(*this, session_, files_, *canvas_);
  addEditMenu(*this, session_, *canvas_, *sidePanel_);
  addViewMenu(*this, session_, *canvas_, sidePanel_->toggleViewAction());
  addPlayMenu(*this, session_);
  addMatchMenu(*this, session_, files_);
  addCurvesMenu(*this, session_, exporter_, *curvesMenu_);
  addLayersMenu(*this, session_);
  addToolsMenu(*this, session_, files_);
  addHelpMenu(*this, session_);
  ui::addToolBar(*this, session_);
  addPages();

  auto* status = new StatusBar(session_, *canvas_);
  setStatusBar(status);
  for (const GesturePlot* plot : findChildren<GesturePlot*>()) {
    connect(plot, &GesturePlot::hinted, status, &StatusBar::showHint);
  }
  connect(&session_.messages(), &Messages::notice, this,
          [this](const QString& text) { notices_->post(text); });
  connect(&session_.messages(), &Messages::offer, notices_, &NoticeBar::post);
  connect(&session_.messages(), &Messages::error, this,
          [this](const QString& message) { showError(this, message); });
  connect(&session_.matching(), &MatchController::pitchConfirmed, &files_,
          &FileController::withdrawPitchDoubt);
  // Queued, so that no question is asked in the middle of a mouse event.
  connect(canvas_, &Canvas::excerptWanted, &files_, &FileController::openExcerpt, Qt::QueuedConnection);
  connect(&session_.document(), &Document::historyChanged, this, &MainWindow::showTitle);
  connect(sidePanel_->toggleViewAction(), &QAction::triggered, this,
          [this](bool shown) { sidePanelWanted_ = shown; });
  connect(&files_, &FileController::instrumentWanted, this, &MainWindow::openAsInstrument);
  connect(&files_, &FileController::instrumentSaveWanted, this,
          [this] { instrumentWindow().files().save(); });
  restoreLayout();
  session_.document().close();
}

MainWindow::~MainWindow() {
  instrumentWindow_.reset();
  // The widgets point into the session, which as a member would go first.
  while (auto* child = findChild<QWidget*>({}, Qt::FindDirectChildrenOnly)) {
    delete child;
  }
}

InstrumentWindow& MainWindow::instrumentWindow() {
  if (instrumentWindow_ == nullptr) {
    instrumentWindow_ = std::make_unique<InstrumentWindow>(*this, session_, files_);
  }
  return *instrumentWindow_;
}

void MainWindow::openAsInstrument(const std::vector<Path>& paths) {
  instrumentWindow().bringUp();
  if (!paths.empty()) {
    instrumentWindow().files().take(paths);
  }
}

void MainWindow::addPages() {
  auto* pages = new QStackedWidget;
  auto* welcome = new WelcomePage(
      {findChild<QAction*>("open"), findChild<QAction*>("record"), findChild<QAction*>("instrument")},
      findChildren<QAction*>("example"), files_);
  pages->addWidget(welcome);
  pages->addWidget(canvas_);
  auto* centre = new QWidget;
  auto* layout = new QVBoxLayout(centre);
  layout->setContentsMargins({});
  layout->addWidget(pages);
  notices_->lieOver(*centre);
  auto* clipping = new NoticeBar(tr("Clipping notice"));
  clipping->lieOver(*centre, notices_);
  for (NoticeBar* bar : {notices_, clipping}) {
    canvas_->lowerLanes().spectrogram().keepScalesClearOf(*bar);
  }
  connect(&session_.clipping(), &ClipWatch::changed, clipping, [this, clipping](bool worse) {
    // Once it is dismissed, it comes back only for worse.
    if (worse || !clipping->isHidden()) {
      clipping->post(session_.clipping().warning(),
                     {{tr("Turn It Down"), [this] { session_.clipping().turnDown(); }}});
    }
  });
  centre->setFocusProxy(canvas_);
  setCentralWidget(centre);

  connect(&session_.document(), &Document::opened, this, [=, this] {
    const bool open = session_.document().isOpen();
    sidePanel_->setVisible(open && sidePanelWanted_);
    sidePanel_->toggleViewAction()->setEnabled(open);
    pages->setCurrentIndex(open ? 1 : 0);
    // A hidden page would still claim its height, which the keys need on a low screen.
    welcome->setSizePolicy(QSizePolicy::Preferred, open ? QSizePolicy::Ignored : QSizePolicy::Preferred);
    pages->currentWidget()->setFocus();
    if (open) {
      QTimer::singleShot(kDeviceDelayMs, &session_.playback(), &Playback::connectDevice);
    }
  });
}

void MainWindow::showTitle() {
  const Document& document = session_.document();
  setWindowTitle(document.isOpen()
                     ? tr("%1[*] – Wavematch").arg(document.displayName().replace("[*]", "[*][*]"))
                     : tr("Wavematch[*]"));
  setWindowModified(document.hasUnsavedSteps());
}

void MainWindow::restoreLayout() {
  const QSettings settings;
  if (!restoreGeometry(settings.value("window/geometry").toByteArray())) {
    resize(QSize(1440, 860).boundedTo(screen()->availableSize() - QSize(0, 40)));
  }
  restoreState(settings.value("window/docks").toByteArray());
  canvas_->splitter().restoreState(settings.value("window/lanes").toByteArray());
  sidePanelWanted_ = settings.value("window/sidePanel", true).toBool();
  session_.view().setStacked(settings.value("window/stacked", false).toBool());
  session_.view().setDecibels(settings.value("window/decibels", false).toBool());
  // Older versions stored the layers, under another name.
  const Depth earlier = depthOf(static_cast<Layers>(std::clamp(settings.value("match/depth").toInt(), 0, 2)));
  session_.matching().setDepth(kDepths.at(std::clamp<Index>(
      settings.value("match/howFar", static_cast<int>(earlier)).toInt(), 0, kDepths.size() - 1)));
  session_.view().setSnapping(settings.value("window/snap", true).toBool());
}

void MainWindow::saveLayout() {
  QSettings settings;
  settings.setValue("window/geometry", saveGeometry());
  settings.setValue("window/docks", saveState());
  settings.setValue("window/lanes", canvas_->splitter().saveState());
  settings.setValue("window/sidePanel", sidePanelWanted_);
  settings.setValue("window/stacked", session_.view().stacked());
  settings.setValue("window/decibels", session_.view().decibels());
  settings.setValue("match/howFar", static_cast<int>(session_.matching().chosenDepth()));
  settings.setValue("window/snap", session_.view().snapping());
}

bool MainWindow::mayStopExports() {
  QList<TaskQueue*> queues = findChildren<TaskQueue*>() << &session_.tasks();
  if (instrumentWindow_ != nullptr) {
    queues << &instrumentWindow_->tasks();
  }
  return std::ranges::none_of(queues,
                              [](const TaskQueue* queue) { return queue->holds(TaskKind::Export); }) ||
         ask(this, tr("Export Under Way"), tr("An export has not finished. Quit without it?"),
             {tr("&Quit"), tr("Cancel")}) == 0;
}

void MainWindow::closeEvent(QCloseEvent* event) {
  event->setAccepted(mayStopExports() && files_.mayLeave() &&
                     (instrumentWindow_ == nullptr || instrumentWindow_->close()));
  if (event->isAccepted()) {
    session_.playback().stop();
    saveLayout();
  }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  acceptFiles(*event);
}

void MainWindow::dropEvent(QDropEvent* event) {
  // Later, so that a question does not hold up the program that the files came from.
  QTimer::singleShot(0, this, [this, paths = acceptFiles(*event)] {
    paths.size() == 1 ? files_.open(paths.front()) : openAsInstrument(paths);
  });
}

bool MainWindow::event(QEvent* event) {
  // Space plays, except on a control that the keyboard has reached: there it presses the control.
  if (event->type() == QEvent::ShortcutOverride && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space &&
      qobject_cast<QAbstractButton*>(focusWidget()) != nullptr) {
    event->accept();
    return true;
  }
  return QMainWindow::event(event);
}

std::unique_ptr<MainWindow> beginWork(MainWindow& window, const Path& named, const Path& cycleFile) {
  Path take;
  if (const std::shared_ptr<AbandonedWork> work =
          askToRecover(&window, kTakeExtension, QObject::tr("%1 that was not saved"))) {
    take = recordNote(window.session().document(), &window, work);
  }
  const Path& file = named.empty() ? take : named;
  const std::shared_ptr<const AbandonedWork> recovered = window.files().offerRecovery();
  if (const std::shared_ptr<AbandonedWork> work = askToRecover(&window, kInstrumentExtension)) {
    window.instrumentWindow().bringUp();
    window.instrumentWindow().files().recover(work);
    if (work->belongsTo(file)) {
      return nullptr;
    }
  }
  const bool standsForFile = recovered && cycleFile.empty() && recovered->belongsTo(file) &&
                             !recovered->projectFile().changedElsewhere();
  if (file.empty() || standsForFile) {
    return nullptr;
  }
  if (!recovered && !(isSetOfNotes(file) && window.instrumentWindow().isVisible())) {
    openAtStart(window, file, cycleFile);
    return nullptr;
  }
  auto second = std::make_unique<MainWindow>();
  second->move(window.pos() + kSecondWindowOffset);
  second->show();
  openAtStart(*second, file, cycleFile);
  return second;
}

}  // namespace wavematch::ui
