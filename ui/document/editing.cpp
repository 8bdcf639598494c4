#include "ui/document/editing.h"
#include "core/match/cycle_points/taken_cycle.h"
#include "core/model/edits/cycle_edits.h"

namespace wavematch::ui {

Drag editDrag(Document& document, const QString& name, std::function<void(const Pointer&)> move) {
  document.beginGesture();
  return {[&document, gesture = document.gesture(), move = std::move(move)](const Pointer& pointer) {
            if (document.gesture() == gesture) {
              move(pointer);
            }
          },
          [&document, name] { document.endGesture(name); }, [&document] { document.cancelGesture(); }};
}

std::optional<Index> selectedCyclePoint(const Document& document) {
  const PointIds& selection = document.selection();
  const auto isCycle = [](PointId id) { return id.curve == CurveId::Cycle; };
  return std::ranges::count_if(selection, isCycle) == 1
             ? std::optional(std::ranges::find_if(selection, isCycle)->index)
             : std::nullopt;
}

Insertion withRecordedCycleAt(const OpenNote& open, Seconds time) {
  return open.recording ? withCycleTakenAt(open.note, *open.recording, time)
                        : withCyclePointAt(open.note, time);
}

bool isSelectionLocked(const Document& document) {
  const PointIds& selection = document.selection();
  return !selection.empty() && std::ranges::all_of(selection, [&](PointId id) {
    return pointOf(document.shown().mono, id).locked;
  });
}

void lockSelection(Document& document, bool locked) {
  document.edit(locked ? QObject::tr("Lock") : QObject::tr("Unlock"),
                ShownChannel(withPointsLocked(document.shown().mono, document.selection(), locked)));
}

}  // namespace wavematch::ui
