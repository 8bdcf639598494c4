#pragma once

#include <QWidget>

#include "ui/document/session.h"

namespace wavematch::ui {

/// For each layer: its switch, solo, level and point budget, and what it adds to the measures.
class LayersPanel : public QWidget {
 public:
  explicit LayersPanel(Session& session);

 protected:
  void showEvent(QShowEvent* /*event*/) override { desk_->setWatched(true); }
  void hideEvent(QHideEvent* /*event*/) override { desk_->setWatched(false); }

 private:
  LayerDesk* desk_;
};

QString nameOf(Part part);

}  // namespace wavematch::ui
