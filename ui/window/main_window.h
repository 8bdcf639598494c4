#pragma once

#include <QMainWindow>

#include "ui/controllers/file_controller.h"
#include "ui/window/canvas.h"

namespace wavematch::ui {

/// Puts the lanes, panels and menus together, and remembers their layout.
class MainWindow : public QMainWindow {
 public:
  MainWindow();
  ~MainWindow() override;

  Session& session() { return session_; }
  FileController& files() { return files_; }

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  bool event(QEvent* event) override;

 private:
  void addPages();
  void showTitle();
  void restoreLayout();
  void saveLayout();

  Session session_;
  NoticeBar* notices_;
  Canvas* canvas_;
  QDockWidget* sidePanel_;
  FileController files_;
  bool sidePanelWanted_ = true;
};

}  // namespace wavematch::ui
