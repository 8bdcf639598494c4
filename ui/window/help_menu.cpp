#include <QMenuBar>

#include "ui/dialogs/help_page.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {

void addHelpMenu(QMainWindow& window, Session& session) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Help")), session);
  menu.add({"manual", QObject::tr("&Manual"), {}, {}, MenuBuilder::always},
           [&window] { showManual(&window); });
  menu.add({"gestures", QObject::tr("&Gestures and Keys"), "F1", {}, MenuBuilder::always},
           [&window] { showGestures(&window); });
  menu.add({"about", QObject::tr("&About Wavematch"), {}, {}, MenuBuilder::always},
           [&window] { showAbout(&window); });
}

}  // namespace wavematch::ui
