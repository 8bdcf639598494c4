#pragma once

#include <QWidget>

#include "ui/window/session.h"

namespace wavematch::ui {

/// For each layer: its switch, solo, level and point budget, and what it adds to the measures.
class LayersPanel : public QWidget {
 public:
  explicit LayersPanel(Session& session);

 protected:
  void showEvent(QShowEvent* /*event*/) override { layers_->setWatched(true); }
  void hideEvent(QHideEvent* /*event*/) override { layers_->setWatched(false); }

 private:
  LayerController* layers_;
};

QString nameOf(Part part);

}  // namespace wavematch::ui
