#include <QMenuBar>

#include "ui/document/editing.h"
#include "ui/panels/morph_controls.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

void addHistory(MenuBuilder& menu, Document& document, Audition& audition, Messages& messages) {
  // The drags of a curve on trial came after the last edit of the note.
  const auto lastStep = [&] {
    return audition.shapings().canUndo() ? lastStepOf(audition.shapings()) : document.lastStep();
  };
  const auto toRedo = [&]() -> QUndoStack& {
    return audition.shapings().canRedo() ? audition.shapings() : document.history();
  };
  // An instrument's history also has steps on the map and on its other notes, which the editor does not show.
  const auto tell = [&](const QString& remark) {
    if (document.isInInstrument()) {
      emit messages.remark(remark);
    }
  };
  QAction* undo =
      menu.add({"undo", QObject::tr("&Undo"), "Ctrl+Z", {}, [lastStep] { return lastStep().has_value(); }},
               [&, lastStep, tell] {
                 tell(QObject::tr("Undone: %1").arg(lastStep().value_or(QString())));
                 audition.shapings().canUndo() ? audition.shapings().undo() : document.undo();
               });
  QAction* redo = menu.add(
      {"redo", QObject::tr("&Redo"), "Ctrl+Shift+Z; Ctrl+Y", {}, [toRedo] { return toRedo().canRedo(); }},
      [toRedo, tell] {
        tell(QObject::tr("Redone: %1").arg(toRedo().redoText()));
        toRedo().redo();
      });
  const auto refresh = [=] {
    showLastStep(*undo, lastStep());
    redo->setEnabled(toRedo().canRedo());
    redo->setText(QObject::tr("&Redo %1").arg(toRedo().redoText()).trimmed());
  };
  QObject::connect(&document, &Document::historyChanged, undo, refresh);
  QObject::connect(&document, &Document::pendingStepChanged, undo, refresh);
  QObject::connect(&audition.shapings(), &QUndoStack::indexChanged, undo, refresh);
}

void addModes(MenuBuilder& menu, ViewState& view) {
  menu.addChoice(
          {"amplitudeMode", QObject::tr("&Amplitude Points"), "A",
           QObject::tr("Shape the loudness: a double-click adds an amplitude point")},
          [&view] { return view.mode() == EditMode::Amplitude; },
          [&view] { view.setMode(EditMode::Amplitude); })
      ->setIconText(QObject::tr("Amplitude"));
  menu.addChoice(
          {"frequencyMode", QObject::tr("&Frequency Points"), "R",
           QObject::tr("Line up the waves: drag the synthetic wave onto the recording")},
          [&view] { return view.mode() == EditMode::Frequency; },
          [&view] { view.setMode(EditMode::Frequency); })
      ->setIconText(QObject::tr("Frequency"));
  menu.addChoice(
      {"traceMode", QObject::tr("Trac&e"), "T",
       QObject::tr("Lay points with one stroke along the wave or the pitch")},
      [&view] { return view.mode() == EditMode::Trace; }, [&view] { view.setMode(EditMode::Trace); });
  menu.addToggle(
      {"snap", QObject::tr("&Snap"), "S",
       QObject::tr("Make dragged points and strokes follow the recording. Hold Alt to do without")},
      [&view] { return view.snapping(); }, [&view](bool on) { view.setSnapping(on); });
}

void addNudges(MenuBuilder menu, Canvas& canvas, const MenuBuilder::Condition& anySelected) {
  struct Direction {
    QString text;
    QString key;
    QPointF pixels;
  };
  const std::array<Direction, 4> directions{{{QObject::tr("Left"), "Left", {-1, 0}},
                                             {QObject::tr("Right"), "Right", {1, 0}},
                                             {QObject::tr("Up"), "Up", {0, -1}},
                                             {QObject::tr("Down"), "Down", {0, 1}}}};
  for (const bool fine : {false, true}) {
    for (const Direction& direction : directions) {
      QAction* action = menu.add(
          {"nudge",
           fine ? QObject::tr("%1, Finely").arg(direction.text) : direction.text,
           (fine ? "Shift+" : "") + direction.key,
           {},
           anySelected},
          [&canvas, pixels = direction.pixels * (fine ? 0.2 : 2)] { canvas.activeLane().nudge(pixels); });
      // Elsewhere the arrow keys belong to lists and fields.
      action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
      canvas.addAction(action);
    }
    menu.addSeparator();
  }
}

void addPointActions(MenuBuilder& menu, Session& session, Canvas& canvas, SidePanel& sidePanel) {
  Document& document = session.document();
  const auto anySelected = [&document] { return !document.selection().empty(); };
  menu.add({"addPoint", QObject::tr("Add Point at &Cursor"), "Ins"},
           [&] { canvas.activeLane().addPointAt(session.view().cursor()); });
  menu.add(
      {"addCyclePoint", QObject::tr("Add Cycle Point at Cursor"), "Y",
       QObject::tr(
           "The wave takes the recording's shape there. A double-click in the green strip does it too")},
      [&session] { session.cycle().addPoint(session.view().playhead().value_or(session.view().cursor())); });
  menu.add({"removePoints", QObject::tr("Remo&ve Points"), "Del; Backspace", {}, anySelected}, [&document] {
    document.edit(QObject::tr("Remove Points"),
                  ShownChannel(withoutPoints(document.shown().mono, document.selection())));
  });
  menu.addToggle(
      {"lock", QObject::tr("Loc&k Points"), "K",
       QObject::tr("Automatic matching keeps locked points and fits round them"), anySelected},
      [&document] { return isSelectionLocked(document); },
      [&document](bool locked) { lockSelection(document, locked); });
  menu.add({"typePoint",
            QObject::tr("&Type the Point's Values"),
            "F2",
            {},
            [&document] { return document.selection().size() == 1; }},
           [&sidePanel] { sidePanel.focusPoint(); });
  addNudges(menu.addMenu(QObject::tr("Nud&ge")), canvas, anySelected);
  addGroupActions(menu.addMenu(QObject::tr("Reshape the Selection")), session);
  menu.addSeparator();
  // Tab is the lane's own key, so that it can move the focus on after the last point.
  menu.add({"nextPoint", QObject::tr("Select &Next Point\tTab")},
           [&canvas] { canvas.activeLane().selectNeighbour(true); });
  menu.add({"previousPoint", QObject::tr("Select &Previous Point\tShift+Tab")},
           [&canvas] { canvas.activeLane().selectNeighbour(false); });
  menu.add({"selectAll", QObject::tr("Select A&ll"), "Ctrl+A"},
           [&canvas] { canvas.activeLane().selectAll(); });
  menu.add({"selectNone", QObject::tr("Select N&one"), "Ctrl+Shift+A", {}, anySelected},
           [&document] { document.select({}); });
}

void setShape(Document& document, const std::vector<CurveId>& curves, CurveShape shape) {
  Note note = document.shown().mono;
  for (const CurveId id : curves) {
    if (hasCurve(note, id)) {
      note = withShape(note, id, shape);
    }
  }
  document.edit(QObject::tr("Change Curve's Shape"), ShownChannel(note));
}

void addAmplitudeShapes(MenuBuilder menu, Document& document) {
  const auto add = [&](const MenuBuilder::Item& item, CurveShape shape) {
    menu.addChoice(
        item, [&document, shape] { return document.note().amplitude.shape() == shape; },
        [&document, shape] { setShape(document, {CurveId::Amplitude, CurveId::LowerAmplitude}, shape); });
  };
  add({"straightAmplitude", QObject::tr("Straight &Lines")}, CurveShape::Linear);
  add({"smoothAmplitude", QObject::tr("A &Smooth Curve")}, CurveShape::Smooth);
  add({"exponentialAmplitude",
       QObject::tr("&Exponential Decays"),
       {},
       QObject::tr("Each fall is straight in decibels, as a plucked or struck note's is")},
      CurveShape::Exponential);
}

void addCurveOptions(MenuBuilder& menu, Document& document) {
  addAmplitudeShapes(menu.addMenu(QObject::tr("Join A&mplitude Points With")), document);
  menu.addToggle(
      {"smoothFrequency",
       QObject::tr("Smoot&h Frequency Curve"),
       {},
       QObject::tr("Join the points with a smooth curve instead of straight lines")},
      [&document] { return document.note().frequency.shape() == CurveShape::Smooth; },
      [&document](bool smooth) {
        setShape(document, {CurveId::Frequency}, smooth ? CurveShape::Smooth : CurveShape::Linear);
      });
  menu.addToggle(
      {"lowerCurve",
       QObject::tr("Separate Lo&wer Curve"),
       {},
       QObject::tr("Give the wave's troughs an amplitude curve of their own")},
      [&document] { return document.note().lowerAmplitude.has_value(); },
      [&document](bool separate) {
        document.edit(separate ? QObject::tr("Add Lower Curve") : QObject::tr("Remove Lower Curve"),
                      ShownChannel(withLowerCurve(document.shown().mono, separate)));
      });
  menu.addToggle(
      {"linkChannels",
       QObject::tr("Edit &Both Channels Together"),
       {},
       QObject::tr("A change of a harmonic or a partial reaches the other channel too"),
       [&document] { return isStereo(document.note()); }},
      [&document] { return document.linking() == Linking::Together; },
      [&document](bool together) { document.setLinking(together ? Linking::Together : Linking::Apart); });
}

}  // namespace

void addEditMenu(QMainWindow& window, Session& session, Canvas& canvas, SidePanel& sidePanel) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Edit")), session, true);
  addHistory(menu, session.document(), session.audition(), session.messages());
  menu.addSeparator();
  addClipboardActions(menu, session, canvas);
  menu.addSeparator();
  addModes(menu, session.view());
  menu.addSeparator();
  addPointActions(menu, session, canvas, sidePanel);
  menu.addSeparator();
  addCurveOptions(menu, session.document());
  menu.addSeparator();
  menu.add({"adjust", QObject::tr("Ad&just the Whole Note"), "Ctrl+J",
            QObject::tr("Its length, pitch, vibrato, attack, decay, colour and width")},
           [&session] { emit session.adjusting().wanted(); });
  menu.add({"morph", QObject::tr("Morph Towar&d Another Sound…"), "Ctrl+Shift+J",
            QObject::tr("Turn the note into a second sound, a little or gradually")},
           [&window, &session] { askForSecondSound(window, session.morphing()); });
}

}  // namespace wavematch::ui
