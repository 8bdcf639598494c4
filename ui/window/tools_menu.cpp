#include <QMenuBar>

#include "ui/tools/tools.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {

void addToolsMenu(QMainWindow& window, Session& session, FileController& files) {
  const ToolContext context{&session.document(), &session.playback(), &files};
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Tools")), session);
  const auto add = [&](MenuBuilder& to, const MenuBuilder::Item& item,
                       ToolWindow* (*make)(const ToolContext&, QWidget*)) {
    to.add(item, [&window, context, make, tool = static_cast<ToolWindow*>(nullptr)]() mutable {
      tool = tool != nullptr ? tool : make(context, &window);
      tool->show();
      tool->raise();
      tool->activateWindow();
    });
  };
  const auto always = MenuBuilder::always;
  add(menu,
      {"blend",
       QObject::tr("&Blend…"),
       {},
       QObject::tr("Give one sound the colour and the loudness curve of another"),
       always},
      makeBlendTool);
  add(menu,
      {"grains",
       QObject::tr("&Grains…"),
       {},
       QObject::tr("Turn any recording into a few steady sounds to play"),
       always},
      makeGrainsTool);
  add(menu,
      {"similar",
       QObject::tr("Si&milar Sounds…"),
       {},
       QObject::tr("Find the sounds in a folder that are most like one sound"),
       always},
      makeSimilarTool);
  menu.addSeparator();
  MenuBuilder research = menu.addMenu(QObject::tr("&Research"));
  add(research,
      {"descriptors",
       QObject::tr("&Descriptors…"),
       {},
       QObject::tr("Put numbers on how two sounds differ, such as in brightness"),
       always},
      makeDescriptorsTool);
  add(research,
      {"shapes",
       QObject::tr("&Shapes…"),
       {},
       QObject::tr("See how few curves can describe all the overtones of a note")},
      makeShapesTool);
  add(research,
      {"resynthesis",
       QObject::tr("&MFCC Resynthesis…"),
       {},
       QObject::tr("Hear how much of a sound's timbre its MFCCs hold"),
       always},
      makeResynthesisTool);
  add(research,
      {"listening",
       QObject::tr("&Listening Test…"),
       {},
       QObject::tr("Find out whether a listener can tell a match from its recording"),
       always},
      makeListeningTool);
}

}  // namespace wavematch::ui
