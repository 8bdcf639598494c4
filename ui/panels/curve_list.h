#pragma once

#include <QListWidget>

#include "ui/controllers/audition.h"

namespace wavematch::ui {

/// The envelope methods, each with its thumbnail, its line of explanation and its level error. The
/// current row is the one heard; a ticked row stays drawn.
class CurveList : public QListWidget {
 public:
  CurveList(Audition& audition, const ViewState& view);

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  void refresh();

  Audition* audition_;
};

}  // namespace wavematch::ui
