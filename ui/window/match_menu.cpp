#include <QMenuBar>

#include "ui/panels/cycle_panel.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {

void addMatchMenu(QMainWindow& window, Session& session) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Match")), session, true);
  const auto recorded = [&session] { return session.document().recording() != nullptr; };
  menu.add({"steadyCycle", QObject::tr("Take the &Steadiest Cycle"), {}, {}, recorded},
           [&session] { takeCycle(session, std::nullopt); });
  menu.add({"cycleAtCursor", QObject::tr("Take the Cycle at the &Cursor"), {}, {}, recorded},
           [&session] { takeCycle(session, session.view().cursor()); });
  menu.add({"loadCycle", QObject::tr("Load a Cycle &File…")}, [&] { chooseCycleFile(session, &window); });
  menu.addSeparator();
  const auto correct = [&session](double ratio) {
    session.correctPitch(ratio * session.document().note().cycle.frequency);
  };
  const QString tip = QObject::tr("Correct a pitch that was found in the wrong octave");
  menu.add({"octaveUp", QObject::tr("Octave &Up"), "Ctrl+Up", tip}, [correct] { correct(2); });
  menu.add({"octaveDown", QObject::tr("Octave &Down"), "Ctrl+Down", tip}, [correct] { correct(0.5); });
}

}  // namespace wavematch::ui
