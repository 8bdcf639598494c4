#pragma once

#include <QAction>
#include <QMainWindow>

#include "ui/controllers/exporter.h"
#include "ui/controllers/file_controller.h"
#include "ui/window/canvas.h"
#include "ui/window/menu_builder.h"
#include "ui/window/side_panel.h"

/// Each adds one menu to the window's menu bar. Every action of the editor is in one of them.
namespace wavematch::ui {

void addFileMenu(QMainWindow& window, Session& session, FileController& files, Canvas& canvas);
void addEditMenu(QMainWindow& window, Session& session, Canvas& canvas, SidePanel& sidePanel);
void addViewMenu(QMainWindow& window, Session& session, Canvas& canvas, QAction* sidePanel);
void addPlayMenu(QMainWindow& window, Session& session);
void addMatchMenu(QMainWindow& window, Session& session, FileController& files);
void addCurvesMenu(QMainWindow& window, Session& session, Exporter& exporter, QMenu& curvesMenu);
void addLayersMenu(QMainWindow& window, Session& session);
void addToolsMenu(QMainWindow& window, Session& session, FileController& files);
void addHelpMenu(QMainWindow& window, Session& session);

/// Parts of the Edit menu.
void addClipboardActions(MenuBuilder& menu, Session& session, Canvas& canvas);
void addGroupActions(MenuBuilder menu, Session& session);

/// Says in the status bar that a file was written.
void remarkOnExport(Session& session, const Path& written);

/// Made of the menus' actions.
void addToolBar(QMainWindow& window, Session& session);

/// The Play menus of both windows have these.
MenuBuilder::Item silenceItem();
MenuBuilder::Item liveMorphItem();

}  // namespace wavematch::ui
