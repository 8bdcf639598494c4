#pragma once

#include <QWidget>

#include "ui/controllers/match_controller.h"

namespace wavematch::ui {

/// What automatic matching aims at and may change, how many points it gets, and its steps.
class MatchPanel : public QWidget {
 public:
  MatchPanel(const Document& document, const ViewState& view, MatchController& matching);
};

}  // namespace wavematch::ui
