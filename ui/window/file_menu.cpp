#include <QApplication>
#include <QDir>
#include <QMenuBar>

#include "ui/canvas/figure.h"
#include "ui/document/paths.h"
#include "ui/panels/export_dialog.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

void addRecentMenu(QMenu& file, FileFlow& files) {
  QMenu* recent = file.addMenu(QObject::tr("Open &Recent"));
  recent->setObjectName("recent");
  QObject::connect(&file, &QMenu::aboutToShow, recent, [recent, &files] {
    recent->clear();
    for (const QString& name : FileFlow::recentFiles()) {
      const QFileInfo info(name);
      const QString text = QString("%1  —  %2").arg(info.fileName(), info.dir().dirName()).replace('&', "&&");
      recent->addAction(text, recent, [&files, name] { files.open(toPath(name)); })->setStatusTip(name);
    }
    recent->setEnabled(!recent->isEmpty());
    recent->addSeparator();
    recent->addAction(QObject::tr("&Clear"), &FileFlow::forgetRecentFiles);
  });
}

void addExampleMenu(MenuBuilder& file, FileFlow& files) {
  const QDir folder(QApplication::applicationDirPath() + "/../share/wavematch/examples");
  MenuBuilder examples = file.addMenu(QObject::tr("Open E&xample"));
  for (const auto& [name, pattern, ending] :
       {std::tuple("example", "*.wav", QString()),
        std::tuple("matchedExample", "*.wavematch", QObject::tr(", Matched"))}) {
    for (const QFileInfo& info : folder.entryInfoList({pattern}, QDir::Files, QDir::Name)) {
      QString title = info.completeBaseName().replace('-', ' ');
      title[0] = title[0].toUpper();
      examples.add({name, title + ending, {}, QObject::tr("Open a simulated note"), MenuBuilder::always},
                   [&files, path = toPath(info.canonicalFilePath())] { files.openExample(path); });
    }
    examples.addSeparator();
  }
  examples.menu()->menuAction()->setVisible(!examples.menu()->isEmpty());
}

}  // namespace

void addFileMenu(QMainWindow& window, Session& session, FileFlow& files, Canvas& canvas) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&File")), session, true);
  menu.add({"open", QObject::tr("&Open…"), "Ctrl+O", QObject::tr("Open a recording or a project"),
            MenuBuilder::always},
           [&files] { files.chooseAndOpen(); });
  addRecentMenu(*menu.menu(), files);
  addExampleMenu(menu, files);
  menu.add({"locate",
            QObject::tr("&Locate Recording…"),
            {},
            QObject::tr("Show this project beside a recording that has moved, or another one")},
           [&files] { files.locateRecording(); });
  menu.addSeparator();
  menu.add({"save", QObject::tr("&Save"), "Ctrl+S", QObject::tr("Save the project")},
           [&files] { files.save(); });
  menu.add({"saveAs", QObject::tr("Save &As…"), "Ctrl+Shift+S"}, [&files] { files.saveAs(); });
  menu.add({"export", QObject::tr("&Export…"), "Ctrl+E", QObject::tr("Export the synthetic sound")},
           [&] { ExportDialog(session, &window).exec(); });
  MenuBuilder pictures = menu.addMenu(QObject::tr("Export the &View"));
  pictures.add(
      {"exportPng", QObject::tr("As &PNG…"), {}, QObject::tr("A figure 170 mm wide, at 600 dots an inch")},
      [&] {
        exportBytes(session, window, QObject::tr("Export the View"), ".png", QObject::tr("PNG pictures"),
                    pngOf(canvas).toStdString());
      });
  pictures.add({"exportPdf", QObject::tr("As P&DF…"), {}, QObject::tr("A vector figure 170 mm wide")}, [&] {
    exportBytes(session, window, QObject::tr("Export the View"), ".pdf", QObject::tr("PDF documents"),
                pdfOf(canvas).toStdString());
  });
  menu.addSeparator();
  menu.add({"close", QObject::tr("&Close"), "Ctrl+W"}, [&files] { files.close(); });
  menu.add({"quit", QObject::tr("&Quit"), "Ctrl+Q", {}, MenuBuilder::always}, [&window] { window.close(); });
}

}  // namespace wavematch::ui
