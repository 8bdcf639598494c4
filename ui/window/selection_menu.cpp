#include <QClipboard>
#include <QGuiApplication>

#include "core/match/curves/thinning.h"
#include "core/model/edits/cycle_edits.h"
#include "core/workflow/copying.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

constexpr double kScaleStep = 1.122;  // A decibel.
constexpr double kStretchStep = 1.05;

void copySelection(const Document& document) {
  QGuiApplication::clipboard()->setText(
      QString::fromStdString(copyOfPoints(document.shown().mono, document.selection())));
}

void pastePoints(Session& session, const Canvas& canvas) {
  Document& document = session.document();
  const Seconds cursor = session.view().cursor();
  const PastePlace place{.start = cursor > 0 ? std::optional(cursor) : std::nullopt,
                         .partial = &canvas.activeLane() == &canvas.lowerLanes().partialLane()
                                        ? session.layers().picked()
                                        : std::nullopt};
  try {
    EditedGroup pasted =
        withPointsPasted(document.shown().mono, QGuiApplication::clipboard()->text().toStdString(), place);
    if (pasted.points.empty()) {
      emit session.messages().remark(
          QObject::tr("The copied points have no place here: they belong to another kind of curve, or lie "
                      "beyond the note's end."));
      return;
    }
    session.view().reveal(timesOf(pasted.note, pasted.points).start);
    document.edit(QObject::tr("Paste Points"), ShownChannel(std::move(pasted.note)),
                  std::move(pasted.points));
  } catch (const std::invalid_argument&) {
    emit session.messages().remark(
        QObject::tr("The clipboard holds no points. Select some and copy them first."));
  }
}

void thinSelection(Session& session) {
  Document& document = session.document();
  const std::size_t before = document.selection().size();
  const EditedGroup thinned = withPointsThinned(document.shown().mono, document.selection());
  document.edit(QObject::tr("Thin Points"), ShownChannel(thinned.note), thinned.points);
  emit session.messages().remark(
      QObject::tr("%1 of %2 points are left.").arg(document.selection().size()).arg(before));
}

}  // namespace

void addClipboardActions(MenuBuilder& menu, Session& session, Canvas& canvas) {
  Document& document = session.document();
  const auto anySelected = [&document] { return !document.selection().empty(); };
  menu.add({"cutPoints", QObject::tr("Cut Points"), "Ctrl+X", {}, anySelected}, [&document] {
    copySelection(document);
    document.edit(QObject::tr("Cut Points"),
                  ShownChannel(withoutPoints(document.shown().mono, document.selection())));
  });
  menu.add({"copyPoints", QObject::tr("Cop&y Points"), "Ctrl+C", {}, anySelected},
           [&document] { copySelection(document); });
  menu.add({"copyCycle",
            QObject::tr("Copy the Cycle at the Cursor"),
            {},
            QObject::tr("Paste it into any note as a cycle point")},
           [&document, &session] {
             const Note& note = document.shown().mono;
             const Seconds cursor = session.view().cursor();
             const Insertion point =
                 withCyclePointAt(note, cursor > 0 ? cursor : note.cycle.sourceTime.value_or(0));
             QGuiApplication::clipboard()->setText(
                 QString::fromStdString(copyOfPoints(point.note, {point.point})));
           });
  menu.add({"pastePoints", QObject::tr("Paste Po&ints"), "Ctrl+V",
            QObject::tr("Paste at the cursor, or with no cursor at the times that the points had")},
           [&] { pastePoints(session, canvas); });
}

void addGroupActions(MenuBuilder menu, Session& session) {
  Document& document = session.document();
  const auto severalSelected = [&document] { return document.selection().size() > 1; };
  const auto scale = [&document](double factor) {
    document.edit(QObject::tr("Scale Points"),
                  ShownChannel(withPointsScaled(document.shown().mono, document.selection(), factor)), true);
  };
  const auto stretch = [&document](double factor) {
    const Seconds pivot = timesOf(document.shown().mono, document.selection()).start;
    document.edit(
        QObject::tr("Stretch Points"),
        ShownChannel(withPointsStretched(document.shown().mono, document.selection(), pivot, factor)), true);
  };
  menu.add({"scaleUp", QObject::tr("Scale &Up"), "G", QObject::tr("A decibel louder, or a deeper vibrato"),
            severalSelected},
           [scale] { scale(kScaleStep); });
  menu.add({"scaleDown", QObject::tr("Scale &Down"), "Shift+G",
            QObject::tr("A decibel quieter, or a shallower vibrato"), severalSelected},
           [scale] { scale(1 / kScaleStep); });
  menu.add({"stretchPoints", QObject::tr("&Stretch in Time"), "E", {}, severalSelected},
           [stretch] { stretch(kStretchStep); });
  menu.add({"squeezePoints", QObject::tr("S&queeze in Time"), "Shift+E", {}, severalSelected},
           [stretch] { stretch(1 / kStretchStep); });
  menu.add({"thinPoints", QObject::tr("&Thin"), "Shift+T",
            QObject::tr("Remove a third of the selected points, and keep the shape"), severalSelected},
           [&session] { thinSelection(session); });
}

}  // namespace wavematch::ui
