#pragma once

#include <QMenu>
#include <QWidget>

#include "ui/controllers/audition.h"

namespace wavematch::ui {

/// Where attack-decay curves are tried by ear and applied.
class CurvesPanel : public QWidget {
 public:
  /// `more` is shown by the button of that name.
  CurvesPanel(Audition& audition, const ViewState& view, QMenu& more);

 protected:
  void showEvent(QShowEvent* event) override;
  void hideEvent(QHideEvent* event) override;

 private:
  Audition* audition_;
};

}  // namespace wavematch::ui
