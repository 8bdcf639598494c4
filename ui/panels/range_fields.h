#pragma once

#include <QWidget>

#include "ui/controllers/instrument_adjuster.h"

namespace wavematch::ui {

/// The part of each note that is adjusted, and its fades. An instrument has no ruler to mark them on.
QWidget* makeRangeFields(InstrumentAdjuster& adjusting);

}  // namespace wavematch::ui
