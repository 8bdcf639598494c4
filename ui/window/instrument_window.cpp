#include "ui/window/instrument_window.h"

#include <QCloseEvent>
#include <QDragEnterEvent>
#include <QDropEvent>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>
#include <QVBoxLayout>
#include <QWindow>
#include <set>

#include "core/model/pitch_name.h"
#include "ui/dialogs/library_dialog.h"
#include "ui/panels/adjust_panel.h"
#include "ui/panels/key_map.h"
#include "ui/panels/keyboard_panel.h"
#include "ui/panels/loop_plot.h"
#include "ui/panels/placed_note_panel.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/style_fields.h"
#include "ui/window/status_bar.h"

namespace wavematch::ui {
namespace {

constexpr const char* kInstrumentGeometryKey = "instrument/geometry";

QString summaryOf(const Instrument& instrument, Index standingOut) {
  std::set<int> keys;
  for (const PlacedNote& placed : instrument.notes) {
    keys.insert(placed.placement.key);
  }
  const auto counted = [](auto count, const QString& one, const QString& many) {
    return count == 1 ? one : many.arg(count);
  };
  const QString releases = counted(instrument.releaseSamples.size(), QObject::tr(", and one release sample"),
                                   QObject::tr(", and %1 release samples"));
  QStringList sentences{
      QObject::tr("%1 on %2%3.")
          .arg(counted(instrument.notes.size(), QObject::tr("One note"), QObject::tr("%1 notes")),
               counted(keys.size(), QObject::tr("one key"), QObject::tr("%1 keys")),
               instrument.releaseSamples.empty() ? QString() : releases)};
  if (const Index doubtful = std::ranges::count(instrument.notes, true, &PlacedNote::doubtfulPitch);
      doubtful > 0) {
    sentences << QObject::tr("%1 a doubtful pitch (?).")
                     .arg(counted(doubtful, QObject::tr("One has"), QObject::tr("%1 have")));
  }
  if (standingOut > 0) {
    sentences << QObject::tr("%1 out of tune (♯ ♭) or out of level (▲ ▼).")
                     .arg(counted(standingOut, QObject::tr("One is"), QObject::tr("%1 are")));
  }
  return sentences.join(' ');
}

QPushButton* buttonFor(QAction& action) {
  QPushButton* button = makeButton(action.iconText(), action.statusTip(), [&action] { action.trigger(); });
  button->setEnabled(action.isEnabled());
  QObject::connect(&action, &QAction::enabledChanged, button, &QWidget::setEnabled);
  return button;
}

}  // namespace

InstrumentWindow::InstrumentWindow(QWidget& editor, Session& session, FileController& editorFiles)
    : editor_(&editor),
      session_(&session),
      editorFiles_(&editorFiles),
      tasks_([this](const QString& message) { showError(this, message); }),
      files_(*this, document_, session.document(), tasks_, messages_, std::bind_front(askAboutLibrary, this)),
      survey_(document_, messages_),
      trial_(document_, session.keyboard()),
      adjusting_(document_, tasks_, session.keyboard(), trial_, messages_),
      morphing_(adjusting_, tasks_) {
  setWindowIcon(editor.windowIcon());
  setAcceptDrops(true);
  setContextMenuPolicy(Qt::NoContextMenu);
  files_.waitFirstFor([this] { return adjusting_.finish(*this); });
  addInstrumentMenus(*this);
  auto* pages = new QStackedWidget;
  pages->addWidget(makeEmptyPage());
  pages->addWidget(makeNotesPage(addKeys()));
  auto* notices = new NoticeBar;
  auto* centre = new QWidget;
  auto* layout = new QVBoxLayout(centre);
  layout->setContentsMargins({});
  layout->setSpacing(0);
  layout->addWidget(notices);
  layout->addWidget(pages, 1);
  centre->setFocusProxy(pages->widget(1));
  setCentralWidget(centre);
  auto* status = new StatusBar(messages_, tasks_, session.playback());
  setStatusBar(status);
  for (const GesturePlot* plot : findChildren<GesturePlot*>()) {
    connect(plot, &GesturePlot::hinted, status, &StatusBar::showHint);
  }
  connect(&messages_, &Messages::notice, notices, [notices](const QString& text) { notices->post(text); });
  connect(&messages_, &Messages::offer, notices, &NoticeBar::post);
  connect(&tasks_, &TaskQueue::interrupted, &messages_, &Messages::remark);
  // A save from the editor is this window's work, but it may lie behind.
  connect(&messages_, &Messages::remark, this, [this](const QString& text) {
    if (!isActiveWindow() && session_->document().isInInstrument()) {
      emit session_->messages().remark(text);
    }
  });
  connect(&document_, &InstrumentDocument::changed, this, [this, pages] {
    tasks_.stopEdits();
    session_->keyboard().setInstrument(document_.instrument());
    if (pages->currentIndex() != static_cast<int>(document_.hasNotes())) {
      pages->setCurrentIndex(static_cast<int>(document_.hasNotes()));
      pages->currentWidget()->setFocus();
    }
  });
  connect(&document_, &InstrumentDocument::historyChanged, this, [this] {
    setWindowTitle(tr("%1[*] – Instrument").arg(document_.displayName().replace("[*]", "[*][*]")));
    setWindowModified(document_.modified());
  });
  if (!restoreGeometry(QSettings().value(kInstrumentGeometryKey).toByteArray())) {
    resize(QSize(1280, 720).boundedTo(screen()->availableSize() - QSize(0, 40)));
  }
  document_.close();
  // Queued, so that the map has the notes first.
  connect(&document_, &InstrumentDocument::opened, this, &InstrumentWindow::fillEmptyEditor,
          Qt::QueuedConnection);
}

InstrumentWindow::~InstrumentWindow() {
  // The widgets point into the members, which would go first.
  while (auto* child = findChild<QWidget*>({}, Qt::FindDirectChildrenOnly)) {
    delete child;
  }
}

QWidget* InstrumentWindow::makeEmptyPage() {
  auto* page = new QWidget;
  auto* layout = new QVBoxLayout(page);
  layout->setSpacing(14);
  layout->addStretch(2);
  for (QLabel* label : {makeHeading(tr("Make an instrument of many notes")),
                        makeText(tr("Drop a folder of notes here, a recorded scale, or an SFZ file."))}) {
    label->setAlignment(Qt::AlignCenter);
    layout->addWidget(label);
  }
  const auto button = [this](const char* name) { return buttonFor(*findChild<QAction*>(name)); };
  layout->addWidget(makeRow(
      {nullptr, button("instrumentOfFolder"), button("addNotes"), button("openInstrument"), nullptr}));
  layout->addStretch(3);
  return page;
}

QWidget* InstrumentWindow::makeSummaryRow() {
  QLabel* summary = makeText();
  summary->setAccessibleName(tr("Summary"));
  // A second line would move the map under the pointer.
  summary->setWordWrap(false);
  summary->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  auto* tuning = new NumberField(
      tr("Tuning"), tr("Change it if all notes lie on the wrong keys. The keys always play at 440 Hz"),
      kLowestTuning, kHighestTuning, 1, tr(" Hz"));
  tuning->onChange([this](Hertz pitch) {
    document_.edit(tr("Change Tuning"), withTuning(document_.instrument(), pitch), true);
  });
  connect(&survey_, &InstrumentSurvey::changed, summary, [=, this] {
    summary->setText(summaryOf(document_.instrument(), survey_.standingOut()));
    summary->setToolTip(summary->text());
    tuning->display(document_.instrument().tuning);
  });
  QWidget* row = makeRow(
      {summary, buttonFor(*findChild<QAction*>("evenOut")), new QLabel(tr("Recorded at A4 =")), tuning});
  static_cast<QBoxLayout*>(row->layout())->setStretch(0, 1);
  return row;
}

QWidget* InstrumentWindow::makeNotesPage(PianoKeys& keys) {
  auto* map = new KeyMap(document_, survey_, trial_);
  // Queued, so that no question is asked in the middle of a mouse event.
  connect(map, &KeyMap::editWanted, this, &InstrumentWindow::editSelected, Qt::QueuedConnection);
  auto* note = new QHBoxLayout;
  note->addWidget(new PlacedNotePanel(document_, survey_, buttonFor(*findChild<QAction*>("confirmPitch"))));
  note->addWidget(new LoopPlot(document_, survey_, trial_, messages_), 1);
  connect(map, &KeyMap::laidOut, &keys, [map, &keys] { keys.alignWith(map->map()); });
  auto* notes = new QVBoxLayout;
  notes->setSpacing(0);
  notes->addWidget(makeSummaryRow());
  notes->addSpacing(6);
  notes->addWidget(map, 1);
  notes->addWidget(&keys);
  notes->addSpacing(8);
  notes->addLayout(note);
  auto* adjust = new AdjustPanel(adjusting_, morphing_);
  adjust->setFixedWidth(20 * fontMetrics().height());
  connect(&adjusting_, &Adjuster::wanted, adjust, &AdjustPanel::focusFirstSlider);
  auto* page = new QWidget;
  auto* layout = new QHBoxLayout(page);
  layout->setContentsMargins(6, 6, 0, 4);
  layout->addLayout(notes, 1);
  layout->addWidget(adjust);
  page->setFocusProxy(map);
  return page;
}

PianoKeys& InstrumentWindow::addKeys() {
  auto* style = new StyleFields([this](const StyleFields::Change& change) {
    Instrument edited = document_.instrument();
    edited.style = change.style;
    document_.edit(change.name, std::move(edited), change.merges);
  });
  keys_ = new KeyboardPanel(session_->keyboard(), style);
  addDockWidget(Qt::BottomDockWidgetArea, keys_);
  connect(&document_, &InstrumentDocument::changed, keys_, [=, this] {
    style->display(document_.instrument().style);
    keys_->setVisible(document_.hasNotes());
  });
  connect(&document_, &InstrumentDocument::opened, keys_, [this] {
    if (const std::vector<Zone> zones = zonesOf(placementsOf(document_.instrument())); !zones.empty()) {
      const Zone& middle = zones[zones.size() / 2];
      keys_->centreOn(pitchOfKey(middle.key));
      session_->playback().connectDevice();
    }
  });
  return keys_->keys();
}

void InstrumentWindow::bringUp() {
  show();
  raise();
  activateWindow();
}

void InstrumentWindow::editSelected() {
  if (const PlacedNote* placed = document_.selectedNote()) {
    editorFiles_->openNoteOf(document_, PlacedNote(*placed), [this] { raiseEditor(); });
  }
}

void InstrumentWindow::fillEmptyEditor() {
  const bool wanted = std::exchange(fillsEditor_, false);
  if (!document_.hasNotes() || session_->document().isOpen() || session_->tasks().holds(TaskKind::Opening)) {
    return;
  }
  const std::vector<PlacedNote>& notes = document_.instrument().notes;
  if (notes.size() == 1 && !document_.file().path.empty()) {
    document_.select(0);
    editSelected();
  } else if (wanted) {
    // It is not selected, so that the sliders still act on all notes.
    editorFiles_->openNoteOf(document_, PlacedNote(notes[notes.size() / 2]), [] {});
  }
}

void InstrumentWindow::raiseEditor() {
  editor_->raise();
  editor_->activateWindow();
  // A desktop puts a new window on top, however late it gets round to showing it.
  raisesEditorWhenShown_ = isVisible() && !isMinimized() && !windowHandle()->isExposed();
}

void InstrumentWindow::paintEvent(QPaintEvent* event) {
  QMainWindow::paintEvent(event);
  if (std::exchange(raisesEditorWhenShown_, false)) {
    QTimer::singleShot(0, this, &InstrumentWindow::raiseEditor);
  }
}

void InstrumentWindow::closeEvent(QCloseEvent* event) {
  event->setAccepted(files_.mayLeave());
  if (event->isAccepted()) {
    QSettings().setValue(kInstrumentGeometryKey, saveGeometry());
    tasks_.stopWorkOnNote();
    trial_.stop();
    const bool wasEdited = session_->document().isInInstrument();
    document_.close();
    if (wasEdited && session_->document().isOpen()) {
      emit session_->messages().remark(
          tr("The instrument is closed. Its note stays here, and would be saved as a project"));
    }
    emit messages_.notice({});
  }
}

void InstrumentWindow::dragEnterEvent(QDragEnterEvent* event) {
  acceptFiles(*event);
}

void InstrumentWindow::dropEvent(QDropEvent* event) {
  // Later, so that a question does not hold up the program that the files came from.
  QTimer::singleShot(0, this, [this, paths = acceptFiles(*event)] { files_.take(paths); });
}

}  // namespace wavematch::ui
