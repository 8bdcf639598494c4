#pragma once

#include <QWidget>

#include "ui/controllers/layer_controller.h"

namespace wavematch::ui {

/// For each layer: its switch, solo, level and point budget, and what it adds to the measures.
class LayersPanel : public QWidget {
 public:
  LayersPanel(Document& document, LayerController& layers);

 protected:
  void showEvent(QShowEvent* /*event*/) override { layers_->setWatched(true); }
  void hideEvent(QHideEvent* /*event*/) override { layers_->setWatched(false); }

 private:
  LayerController* layers_;
};

}  // namespace wavematch::ui
