#pragma once

#include <QMainWindow>

#include "ui/controllers/exporter.h"
#include "ui/controllers/file_controller.h"
#include "ui/window/canvas.h"
#include "ui/window/instrument_window.h"
#include "ui/window/side_panel.h"

namespace wavematch::ui {

/// Puts the lanes, panels and menus together, and remembers their layout.
class MainWindow : public QMainWindow {
 public:
  MainWindow();
  ~MainWindow() override;

  Session& session() { return session_; }
  FileController& files() { return files_; }
  /// It is made when it is first asked for.
  InstrumentWindow& instrumentWindow();

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  bool event(QEvent* event) override;

 private:
  void addPages();
  void openAsInstrument(const std::vector<Path>& paths);
  void showTitle();
  void restoreLayout();
  void saveLayout();
  /// Asks, if this window or one of its tools is still exporting.
  bool mayStopExports();

  Session session_;
  NoticeBar* notices_;
  Canvas* canvas_;
  QMenu* curvesMenu_;
  SidePanel* sidePanel_;
  FileController files_;
  Exporter exporter_;
  std::unique_ptr<InstrumentWindow> instrumentWindow_;
  bool sidePanelWanted_ = true;
};

/// Offers any work that a crash left, and opens the file that was named at the start, if one was. Where the
/// user recovers other work, the file gets a window of its own, which is returned.
std::unique_ptr<MainWindow> beginWork(MainWindow& window, const Path& named, const Path& cycleFile);

}  // namespace wavematch::ui
