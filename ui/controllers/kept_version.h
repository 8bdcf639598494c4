#pragma once

#include "ui/controllers/audition.h"

namespace wavematch::ui {

/// Makes the document's kept version the present one, as a task and one undo step. A curve that was kept on
/// trial is applied.
void restoreKeptVersion(Document& document, Audition& audition, TaskQueue& tasks);

}  // namespace wavematch::ui
