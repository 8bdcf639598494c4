#pragma once

#include <QWidget>

#include "ui/controllers/live_measures.h"
#include "ui/controllers/match_controller.h"

namespace wavematch::ui {

/// The note's pitch, how alike it is to the recording, and the live measures behind that.
class ReadoutPanel : public QWidget {
 public:
  ReadoutPanel(Document& document, const LiveMeasures& measures, const MatchController& matching);
};

}  // namespace wavematch::ui
