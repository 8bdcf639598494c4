#pragma once

#include <QWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// What automatic matching aims at and may change, how many points it gets, and its steps.
class MatchPanel : public QWidget {
 public:
  explicit MatchPanel(Session& session);
};

}  // namespace wavematch::ui
