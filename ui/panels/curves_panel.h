#pragma once

#include <QWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// Where attack-decay curves are tried by ear and applied.
class CurvesPanel : public QWidget {
 public:
  explicit CurvesPanel(Session& session);

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  Audition* audition_;
};

}  // namespace wavematch::ui
