#include "ui/document/editing.h"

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
