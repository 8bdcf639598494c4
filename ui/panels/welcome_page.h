#pragma once

#include <QAction>
#include <QListWidget>

#include "ui/controllers/file_controller.h"

namespace wavematch::ui {

/// What an empty window shows: how to begin.
class WelcomePage : public QWidget {
 public:
  WelcomePage(const QList<QAction*>& beginnings, const QList<QAction*>& examples, FileController& files);

 protected:
  void showEvent(QShowEvent* event) override;

 private:
  QListWidget* recent_;
};

}  // namespace wavematch::ui
