#pragma once

#include <QDockWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// The dock beside the lanes: the read-outs, the tabs and the selected point.
class SidePanel : public QDockWidget {
 public:
  explicit SidePanel(Session& session);
};

}  // namespace wavematch::ui
