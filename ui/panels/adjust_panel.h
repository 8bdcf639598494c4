#pragma once

#include <QWidget>

#include "ui/controllers/morph_controller.h"

namespace wavematch::ui {

/// The Adjust tab: a few controls for the whole note, each with what is measured in it.
class AdjustPanel : public QWidget {
 public:
  AdjustPanel(const Document& document, AdjustController& adjusting, MorphController& morphing);

 protected:
  void showEvent(QShowEvent* /*event*/) override { adjusting_->setWatched(true); }
  void hideEvent(QHideEvent* /*event*/) override { adjusting_->setWatched(false); }

 private:
  AdjustController* adjusting_;
};

}  // namespace wavematch::ui
