#pragma once

#include <QWidget>

#include "ui/controllers/live_measures.h"

namespace wavematch::ui {

/// The note's pitch and the three live measures.
class ReadoutPanel : public QWidget {
 public:
  ReadoutPanel(const Document& document, const LiveMeasures& measures);
};

}  // namespace wavematch::ui
