#pragma once

#include <QDockWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// The dock in which the note is played as an instrument.
class KeyboardPanel : public QDockWidget {
 public:
  explicit KeyboardPanel(Session& session);
};

}  // namespace wavematch::ui
