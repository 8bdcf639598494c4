#include <QMenuBar>

#include "ui/panels/keyboard_panel.h"
#include "ui/panels/morph_controls.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/window/instrument_window.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

/// The action is enabled while its condition holds; without one, while the instrument has notes.
void addInstrumentAction(InstrumentWindow& window, QMenu& menu, const MenuBuilder::Item& item,
                         const std::function<void()>& triggered) {
  QAction* action = addItem(menu, item);
  QObject::connect(action, &QAction::triggered, action, triggered);
  const auto refresh = [action, &window, condition = item.enableWhen] {
    action->setEnabled(condition ? condition() : window.document().hasNotes());
  };
  QObject::connect(&window.document(), &InstrumentDocument::historyChanged, action, refresh);
  QObject::connect(&window.document(), &InstrumentDocument::selectionChanged, action, refresh);
  QObject::connect(&window.survey(), &InstrumentSurvey::changed, action, refresh);
  QObject::connect(&window.adjusting(), &Adjuster::changed, action, refresh);
  refresh();
}

void addInstrumentFileMenu(InstrumentWindow& window) {
  QMenu& menu = *window.menuBar()->addMenu(QObject::tr("&File"));
  const auto add = std::bind_front(addInstrumentAction, std::ref(window), std::ref(menu));
  InstrumentFiles& files = window.files();
  const auto openIfChosen = [&files](const Path& path) {
    files.open(path.empty() ? std::vector<Path>() : std::vector{path});
  };
  using Item = MenuBuilder::Item;
  add(Item{"instrumentOfFolder", QObject::tr("&New from a Folder…"), "Ctrl+N",
           QObject::tr("Match the notes of a folder and place them"), MenuBuilder::always},
      [&window, openIfChosen] { openIfChosen(askForFolder(&window, QObject::tr("A Folder of Notes"))); });
  add(Item{"addNotes",
           QObject::tr("A&dd Notes…"),
           {},
           QObject::tr("Add recordings, recorded scales or projects"),
           MenuBuilder::always},
      [&] { files.add(askToOpenSeveral(&window, QObject::tr("Add Notes"), FileKinds::AudioAndProjects)); });
  add(Item{"openInstrument", QObject::tr("&Open…"), "Ctrl+O",
           QObject::tr("Open an instrument, or match the samples of an SFZ file"), MenuBuilder::always},
      [&window, openIfChosen] {
        openIfChosen(askToOpen(&window, QObject::tr("Open an Instrument"), FileKinds::Instruments));
      });
  menu.addSeparator();
  add(Item{"saveInstrument", QObject::tr("&Save"), "Ctrl+S"}, [&files] {
    enterTypedValue();
    files.save();
  });
  add(Item{"saveInstrumentAs", QObject::tr("Save &As…"), "Ctrl+Shift+S"}, [&files] {
    enterTypedValue();
    files.saveAs();
  });
  add(Item{"exportSfz", QObject::tr("&Export SFZ…"), "Ctrl+E",
           QObject::tr("A sample for each note, in layers and takes")},
      [&files] {
        enterTypedValue();
        files.chooseAndExport(false);
      });
  add(Item{"exportEveryKey",
           QObject::tr("Export SFZ with Every &Key…"),
           {},
           QObject::tr("A sample for each key, from the blend of its neighbours")},
      [&files] {
        enterTypedValue();
        files.chooseAndExport(true);
      });
  menu.addSeparator();
  add(Item{"closeInstrument", QObject::tr("&Close"), "Ctrl+W", {}, MenuBuilder::always},
      [&window] { window.close(); });
  add(Item{"quitFromInstrument", QObject::tr("&Quit"), "Ctrl+Q", {}, MenuBuilder::always},
      [&window] { window.quit(); });
}

QAction* makeInstrumentUndo(InstrumentDocument& document, QMenu& menu) {
  auto* undo = new QAction(&menu);
  undo->setObjectName("undoInInstrument");
  const auto refresh = [undo, &document] { showLastStep(*undo, document.lastStep()); };
  QObject::connect(undo, &QAction::triggered, &document, &InstrumentDocument::undo);
  QObject::connect(&document, &InstrumentDocument::historyChanged, undo, refresh);
  QObject::connect(&document, &InstrumentDocument::pendingStepChanged, undo, refresh);
  refresh();
  return undo;
}

void addInstrumentEditMenu(InstrumentWindow& window) {
  QMenu& menu = *window.menuBar()->addMenu(QObject::tr("&Edit"));
  const auto add = std::bind_front(addInstrumentAction, std::ref(window), std::ref(menu));
  InstrumentDocument& document = window.document();
  QAction* undo = makeInstrumentUndo(document, menu);
  QAction* redo = document.history().createRedoAction(&menu, QObject::tr("&Redo"));
  undo->setShortcut(QKeySequence("Ctrl+Z"));
  redo->setShortcuts(QKeySequence::listFromString("Ctrl+Shift+Z; Ctrl+Y"));
  menu.addActions({undo, redo});
  menu.addSeparator();
  const auto selected = [&document] { return document.selected().has_value(); };
  using Item = MenuBuilder::Item;
  add(Item{"hearNote", QObject::tr("&Hear the Note"), "Space", {}, selected},
      [&window] { window.trial().hearSelected(); });
  menu.actions().back()->setAutoRepeat(false);
  add(Item{"editNote", QObject::tr("&Edit the Note"), "F2",
           QObject::tr("Open it in the editor. Each change is heard at the next key"), selected},
      [&window] { window.editSelected(); });
  add(Item{"removeNote", QObject::tr("Re&move"), "Del", {}, selected},
      [&document] { document.removeSelected(); });
  menu.addSeparator();
  const auto doubtful = [&document] {
    return std::ranges::any_of(document.selection(),
                               [&](Index i) { return document.instrument().notes[i].doubtfulPitch; });
  };
  add(Item{"confirmPitch",
           QObject::tr("&Confirm Pitch"),
           {},
           QObject::tr("The selected notes are on the right keys"),
           doubtful},
      [&document] {
        document.edit(QObject::tr("Confirm Pitch"),
                      withPitchesConfirmed(document.instrument(), document.selection()));
      });
  add(Item{"evenOut",
           QObject::tr("Even &Out"),
           {},
           QObject::tr("Retune and level the notes that stand out from their neighbours"),
           [&window] { return window.survey().standingOut() > 0; }},
      [&window] { window.survey().evenOut(); });
}

void addInstrumentSelectMenu(InstrumentWindow& window) {
  QMenu& menu = *window.menuBar()->addMenu(QObject::tr("&Select"));
  const auto add = std::bind_front(addInstrumentAction, std::ref(window), std::ref(menu));
  InstrumentDocument& document = window.document();
  const auto selected = [&document] { return document.selected().has_value(); };
  const auto select = [&document](const NoteFilter& filter) {
    document.selectSeveral(indicesOf(document.instrument(), filter), document.selected());
  };
  const auto filterOfSelection = [&document] {
    const std::vector<Placement> placements = placementsOf(document.instrument());
    NoteFilter filter;
    filter.keys.reserve(document.selection().size());
    for (const Index i : document.selection()) {
      filter.keys.push_back({placements[i].key, placements[i].key});
      filter.dynamics.insert(layerOf(placements[i].velocities, placements));
    }
    return filter;
  };
  using Item = MenuBuilder::Item;
  add(Item{"selectAllNotes", QObject::tr("&All"), "Ctrl+A"}, [select] { select({}); });
  add(Item{"selectNoNote", QObject::tr("&None"), "Ctrl+Shift+A", {}, selected},
      [&document] { document.select({}); });
  add(Item{"selectDynamic", QObject::tr("The Whole &Dynamic"), "Ctrl+D",
           QObject::tr("Add the notes of the same dynamic on all keys"), selected},
      [=] { select({.dynamics = filterOfSelection().dynamics}); });
  add(Item{"selectKey", QObject::tr("The Whole &Key"), "Ctrl+K",
           QObject::tr("Add the other dynamics and takes of the same keys"), selected},
      [=] { select({.keys = filterOfSelection().keys}); });
}

void addInstrumentAdjustMenu(InstrumentWindow& window) {
  QMenu& menu = *window.menuBar()->addMenu(QObject::tr("&Adjust"));
  const auto add = std::bind_front(addInstrumentAction, std::ref(window), std::ref(menu));
  InstrumentAdjuster& adjusting = window.adjusting();
  using Item = MenuBuilder::Item;
  add(Item{"adjustNotes", QObject::tr("&Go to the Sliders"), "Ctrl+J",
           QObject::tr("They act on the selected notes, or on all if none is")},
      [&adjusting] { emit adjusting.wanted(); });
  add(Item{"morphNotes", QObject::tr("&Morph Toward…"), "Ctrl+Shift+J",
           QObject::tr("Choose a second sound: a recording, a project or another instrument")},
      [&window] { askForSecondSound(window, window.morphing(), FileKinds::Anything); });
  add(Item{"resetNotes",
           QObject::tr("&Reset"),
           {},
           QObject::tr("Move every control back"),
           [&adjusting] { return !adjusting.isNeutral(); }},
      [&adjusting] { adjusting.reset(); });
}

void addInstrumentPlayMenu(InstrumentWindow& window) {
  QMenu& menu = *window.menuBar()->addMenu(QObject::tr("&Play"));
  addInstrumentAction(window, menu, silenceItem(), [&window] { window.keyboard().silence(); });
  addInstrumentAction(window, menu, liveMorphItem(), [&window] { window.keys().askForSecondSound(); });
}

}  // namespace

void addInstrumentMenus(InstrumentWindow& window) {
  addInstrumentFileMenu(window);
  addInstrumentEditMenu(window);
  addInstrumentSelectMenu(window);
  addInstrumentAdjustMenu(window);
  addInstrumentPlayMenu(window);
}

}  // namespace wavematch::ui
