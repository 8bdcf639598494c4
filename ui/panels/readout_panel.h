#pragma once

#include <QWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// The note's pitch and the three live measures.
class ReadoutPanel : public QWidget {
 public:
  explicit ReadoutPanel(Session& session);
};

}  // namespace wavematch::ui
