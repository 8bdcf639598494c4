#include <QMenuBar>

#include "ui/tools/tools.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {

void addToolsMenu(QMainWindow& window, Session& session, FileController& files) {
  const ToolContext context{&session.document(), &session.playback(), &files};
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Tools")), session);
  const auto add = [&](const MenuBuilder::Item& item, ToolWindow* (*make)(const ToolContext&, QWidget*)) {
    menu.add(item, [&window, context, make, tool = static_cast<ToolWindow*>(nullptr)]() mutable {
      tool = tool != nullptr ? tool : make(context, &window);
      tool->show();
      tool->raise();
      tool->activateWindow();
    });
  };
  const auto always = MenuBuilder::always;
  add({"shapes",
       QObject::tr("&Shapes…"),
       {},
       QObject::tr("Reduce the overtones to a few envelope shapes and their weights")},
      makeShapesTool);
  add({"descriptors",
       QObject::tr("&Descriptors…"),
       {},
       QObject::tr("Compare two sounds' brightness, balance and other measures"),
       always},
      makeDescriptorsTool);
  add({"similar",
       QObject::tr("Si&milar Sounds…"),
       {},
       QObject::tr("Rank notes or segments by likeness of timbre"),
       always},
      makeSimilarTool);
  add({"morph", QObject::tr("M&orph…"), {}, QObject::tr("Hear MFCC trajectories, mixed or reduced"), always},
      makeMorphTool);
  add({"listening",
       QObject::tr("&Listening Test…"),
       {},
       QObject::tr("Test the match blind, by ABX or ratings"),
       always},
      makeListeningTool);
  menu.addSeparator();
  add({"blend",
       QObject::tr("&Blend…"),
       {},
       QObject::tr("Give one sound the spectrum and envelope of another"),
       always},
      makeBlendTool);
  add({"grains",
       QObject::tr("&Grains…"),
       {},
       QObject::tr("Build patches from grains of like timbre"),
       always},
      makeGrainsTool);
}

}  // namespace wavematch::ui
