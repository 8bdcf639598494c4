#pragma once

#include "ui/document/document.h"
#include "ui/widgets/gesture_plot.h"

/// Edits that more than one view makes.
namespace wavematch::ui {

/// A drag that is one undo step. `move` calls `Document::preview`.
Drag editDrag(Document& document, const QString& name, std::function<void(const Pointer&)> move);

bool isSelectionLocked(const Document& document);
void lockSelection(Document& document, bool locked);

}  // namespace wavematch::ui
