#include <QMenuBar>

#include "core/io/exports/curve_csv.h"
#include "ui/controllers/exporter.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/paths.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

constexpr Seconds kCsvStep = 0.001;

/// The chosen curve or, with none, the note's own amplitude curve.
void exportCurve(Session& session, Exporter& exporter) {
  std::string name = "amplitude";
  const Seconds start = session.document().project().start();
  Exporter::MakeBytes csv = [note = session.document().shown().mono, start] {
    return csvOf(note.amplitude, note.duration(), kCsvStep, start);
  };
  if (const std::optional<Index> method = session.audition().chosen()) {
    name = envelopeMethods().at(*method).name;
    csv = [request = session.audition().requestFor(*method), start] {
      return csvOfTrace(request, kCsvStep, start);
    };
  }
  exporter.askAndWrite({QObject::tr("Export Curve"), "-" + name + ".csv", QObject::tr("CSV tables")}, {}, csv,
                       [&session](const Path& written) { remarkOnExport(session, written); });
}

void addReshapings(MenuBuilder& menu, Audition& audition) {
  const auto add = [&](const MenuBuilder::Item& item, bool Reshaping::* change) {
    menu.addToggle(
        item, [&audition, change] { return audition.reshaping().*change; },
        [&audition, change](bool on) {
          Reshaping reshaping = audition.reshaping();
          reshaping.*change = on;
          audition.setReshaping(reshaping);
        });
  };
  add({"stretchCurve",
       QObject::tr("&Stretch It to This Note's Length"),
       {},
       {},
       [&audition] { return !audition.lender().empty(); }},
      &Reshaping::stretch);
  menu.addSeparator();
  add({"reverseCurve", QObject::tr("&Reverse")}, &Reshaping::reverse);
  add({"cutAttack",
       QObject::tr("Cut the A&ttack"),
       {},
       QObject::tr("Silence until the curve reaches 90% of its peak")},
      &Reshaping::cutAttack);
  add({"cutDecay",
       QObject::tr("Cut the &Decay"),
       {},
       QObject::tr("Silence once the curve has fallen under half of its peak")},
      &Reshaping::cutDecay);
}

}  // namespace

void addCurvesMenu(QMainWindow& window, Session& session, Exporter& exporter, QMenu& curvesMenu) {
  window.menuBar()->addMenu(&curvesMenu);
  MenuBuilder menu(&curvesMenu, session);
  Audition& audition = session.audition();
  const auto auditioning = [&audition] { return audition.chosen().has_value(); };
  menu.add({"nextCurve", QObject::tr("Hear the &Next Curve"), "C; ]"}, [&audition] { audition.step(1); });
  menu.add({"previousCurve", QObject::tr("Hear the &Previous Curve"), "Shift+C; ["},
           [&audition] { audition.step(-1); });
  menu.add({"ownCurve", QObject::tr("Hear the Note's &Own Points"), "0", {}, auditioning},
           [&audition] { audition.choose(std::nullopt); });
  menu.add({"applyCurve", QObject::tr("&Apply as Points"), "Ctrl+Return", {}, auditioning},
           [&audition] { audition.apply(); });
  menu.addToggle(
      {"useLower",
       QObject::tr("Use the &Lower Envelope Too"),
       {},
       QObject::tr("Shape the troughs apart, with a method that traces them apart")},
      [&audition] { return audition.usesLower(); }, [&audition](bool uses) { audition.setUsesLower(uses); });
  menu.addSeparator();
  menu.add({"borrowCurve", QObject::tr("Take the Curve from Another &File…")}, [&] {
    if (const Path path = askToOpen(&window, QObject::tr("Take the Curve from"), FileKinds::AudioAndProjects);
        !path.empty()) {
      audition.borrowFrom(path);
    }
  });
  menu.add({"returnCurve",
            QObject::tr("Take It from T&his Note Again"),
            {},
            {},
            [&audition] { return !audition.lender().empty(); }},
           [&audition] { audition.borrowFrom({}); });
  addReshapings(menu, audition);
  menu.addSeparator();
  menu.add({"exportCurve", QObject::tr("&Export the Curve as CSV…")},
           [&] { exportCurve(session, exporter); });
}

}  // namespace wavematch::ui
