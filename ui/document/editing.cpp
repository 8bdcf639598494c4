#include "ui/document/editing.h"

namespace wavematch::ui {

Drag editDrag(Document& document, const QString& name, std::function<void(const Pointer&)> move) {
  document.beginGesture();
  return {[&document, move = std::move(move)](const Pointer& pointer) {
            if (document.inGesture()) {
              move(pointer);
            }
          },
          [&document, name] { document.endGesture(name); }, [&document] { document.cancelGesture(); }};
}

bool isSelectionLocked(const Document& document) {
  const PointIds& selection = document.selection();
  return !selection.empty() &&
         std::ranges::all_of(selection, [&](PointId id) { return pointOf(document.note(), id).locked; });
}

void lockSelection(Document& document, bool locked) {
  document.edit(locked ? QObject::tr("Lock") : QObject::tr("Unlock"),
                withPointsLocked(document.note(), document.selection(), locked));
}

}  // namespace wavematch::ui
