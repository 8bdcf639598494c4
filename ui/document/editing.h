#pragma once

#include "ui/document/document.h"
#include "ui/widgets/gesture_plot.h"

/// Edits that more than one view makes.
namespace wavematch::ui {

/// A drag that is one undo step. `move` calls `Document::preview`.
Drag editDrag(Document& document, const QString& name, std::function<void(const Pointer&)> move);

/// Its index, if one cycle point is selected and no other.
std::optional<Index> selectedCyclePoint(const Document& document);

/// The whole note with a cycle point at `time`: the recording's wave, or without one what sounds there.
Insertion withRecordedCycleAt(const OpenNote& open, Seconds time);

bool isSelectionLocked(const Document& document);
void lockSelection(Document& document, bool locked);

}  // namespace wavematch::ui
