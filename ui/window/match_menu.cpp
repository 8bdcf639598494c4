#include <QMenuBar>

#include "ui/widgets/match_depth.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

void addAssistance(MenuBuilder& menu, MatchController& matching, const MenuBuilder::Condition& recorded) {
  menu.add({"autoMatch", QObject::tr("&Auto-match"), "M",
            QObject::tr("Fit the points and the cycle, as set in the Match panel"), recorded},
           [&matching] { matching.autoMatch(); });
  MenuBuilder depths = menu.addMenu(QObject::tr("&How Far"));
  depths.menu()->setObjectName("depths");
  for (const Depth depth : kDepths) {
    depths.addChoice(
        {"depth", depthNames().at(static_cast<int>(depth))},
        [&matching, depth] { return matching.depth() == depth; },
        [&matching, depth] { matching.setDepth(depth); });
  }
  MenuBuilder only = menu.addMenu(QObject::tr("Auto-match &Only"));
  only.add({"matchAmplitude", QObject::tr("The &Amplitude"), {}, {}, recorded},
           [&matching] { matching.autoMatch(kAmplitudeOnly); });
  only.add({"matchFrequency", QObject::tr("The &Frequency"), {}, {}, recorded},
           [&matching] { matching.autoMatch(kFrequencyOnly); });
  only.add({"matchCycle", QObject::tr("The &Cycle"), {}, {}, recorded},
           [&matching] { matching.autoMatch(kCycleOnly); });
  MenuBuilder aims = menu.addMenu(QObject::tr("A&im"));
  for (const auto& [text, aim] : {std::pair(QObject::tr("&Sounds Alike"), Aim::Sound),
                                  std::pair(QObject::tr("Closest &Waveform"), Aim::Waveform)}) {
    aims.addChoice(
        {"aim", text}, [&matching, which = aim] { return matching.aim() == which; },
        [&matching, which = aim] { matching.setAim(which); });
  }
  menu.add({"polish", QObject::tr("&Polish"), "P",
            QObject::tr("Improve the present points without adding any"), recorded},
           [&matching] { matching.polish(); });
  menu.add({"bestPoint", QObject::tr("Add &Best Point"), "B",
            QObject::tr("Add the one point that helps most"), recorded},
           [&matching] { matching.addBestPoint(); });
  menu.add({"worstMismatch", QObject::tr("Go to &Worst Mismatch"), "W", {}, recorded},
           [&matching] { matching.goToWorstMismatch(); });
}

void addChannelChanges(MenuBuilder& menu, Session& session, FileController& files) {
  const Document& document = session.document();
  menu.add({"turnToMono",
            QObject::tr("Turn to Mo&no"),
            {},
            QObject::tr("Fold the two channels into one, so that nothing cancels"),
            [&document] { return isStereo(document.note()); }},
           [&files] { files.turnToMono(); });
  const auto hasMoreChannels = [&document] {
    const EditState& state = document.state();
    return !isStereo(state.note) && state.take && state.take->channels > 1;
  };
  menu.add({"matchInStereo",
            QObject::tr("Match &in Stereo"),
            {},
            QObject::tr("Match the note again, to both channels of its recording"),
            hasMoreChannels},
           [&] { files.turnToStereo([&session] { session.matching().autoMatch(MatchParts()); }); });
}

}  // namespace

void addMatchMenu(QMainWindow& window, Session& session, FileController& files) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Match")), session, true);
  const auto recorded = [&session] { return session.document().recording() != nullptr; };
  addAssistance(menu, session.matching(), recorded);
  menu.addSeparator();
  menu.add({"steadyCycle", QObject::tr("Repeat the &Steadiest Cycle"), {}, {}, recorded},
           [&session] { session.cycle().takeFromRecording(std::nullopt); });
  menu.add({"cycleAtCursor", QObject::tr("Repeat the Cycle at the &Cursor"), {}, {}, recorded},
           [&session] { session.cycle().takeFromRecording(session.view().cursor()); });
  menu.add({"loadCycle", QObject::tr("Load a Cycle &File…")}, [&] { session.cycle().chooseFile(&window); });
  menu.addSeparator();
  addChannelChanges(menu, session, files);
  menu.addSeparator();
  const QString tip = QObject::tr("Correct a pitch that was found in the wrong octave");
  menu.add({"octaveUp", QObject::tr("Octave &Up"), "Ctrl+Up", tip},
           [&session] { session.cycle().correctPitchBy(2); });
  menu.add({"octaveDown", QObject::tr("Octave &Down"), "Ctrl+Down", tip},
           [&session] { session.cycle().correctPitchBy(0.5); });
  // Each press is a task, and a held key would queue them by the dozen.
  for (QAction* action : menu.menu()->actions()) {
    action->setAutoRepeat(false);
  }
}

}  // namespace wavematch::ui
