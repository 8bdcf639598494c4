#pragma once

#include <QDockWidget>
#include <QMenu>

#include "ui/window/session.h"

namespace wavematch::ui {

/// The dock beside the lanes: the read-outs, the tabs and the selected point.
class SidePanel : public QDockWidget {
 public:
  SidePanel(Session& session, QMenu& curvesMenu);

  /// Gives the keyboard to the selected point's values.
  void focusPoint();

 private:
  QWidget* point_;
};

}  // namespace wavematch::ui
