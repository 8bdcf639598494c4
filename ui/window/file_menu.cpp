#include <QApplication>
#include <QDir>
#include <QFileInfo>
#include <QMenuBar>

#include "core/model/outline.h"
#include "ui/controllers/keeping.h"
#include "ui/desktop/desktop.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/dialogs/figure_dialog.h"
#include "ui/dialogs/record_dialog.h"
#include "ui/lanes/figure.h"
#include "ui/panels/recorded_cycle.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/instrument_text.h"
#include "ui/widgets/paths.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

void addRecentMenu(QMenu& file, FileController& files) {
  QMenu* recent = file.addMenu(QObject::tr("Open &Recent"));
  recent->setObjectName("recent");
  QObject::connect(&file, &QMenu::aboutToShow, recent, [recent, &files] {
    recent->clear();
    for (const QString& name : recentFiles()) {
      const QString text = labelOfRecentFile(name).replace('&', "&&");
      recent->addAction(text, recent, [&files, name] { files.open(toPath(name)); })->setStatusTip(name);
    }
    recent->setEnabled(!recent->isEmpty());
    recent->addSeparator();
    recent->addAction(QObject::tr("&Clear"), forgetRecentFiles);
  });
}

void addExampleMenu(MenuBuilder& file, FileController& files) {
  const QDir folder(dataFolder() + "/wavematch/examples");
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

void addChannelMenu(QMenu& parent, const Document& document, FileController& files) {
  QMenu* menu = parent.addMenu(QObject::tr("&Channel"));
  menu->setObjectName("channels");
  auto* group = new QActionGroup(menu);
  const auto fill = [menu, group, &document, &files] {
    const EditState& state = document.state();
    const int channels = state.take ? state.take->channels : 0;
    menu->setEnabled(channels > 1);
    menu->clear();
    const auto add = [&](const QString& text, Channel channel) {
      QAction* action =
          group->addAction(menu->addAction(text, menu, [&files, channel] { files.chooseChannel(channel); }));
      action->setCheckable(true);
      action->setChecked(state.link && state.link->channel == channel);
    };
    add(channels > 2 ? QObject::tr("First Two, in &Stereo") : QObject::tr("Both, in &Stereo"), kBothChannels);
    add(QObject::tr("&Mean of All"), std::nullopt);
    for (int number = 1; number <= channels; ++number) {
      add(QObject::tr("Channel &%1").arg(number), number);
    }
  };
  QObject::connect(&parent, &QMenu::aboutToShow, menu, fill);
}

/// The note of the file that comes after the open one, or before it.
std::optional<TimeRange> neighbourOf(const EditState& state, bool later) {
  const Seconds start = timesInTake(state).start;
  std::optional<TimeRange> found;
  for (const FoundNote& note : state.take ? std::span(state.take->notes) : std::span<const FoundNote>()) {
    if (later ? !found && note.times.start > start + 1e-3 : note.times.start < start - 1e-3) {
      found = note.times;
    }
  }
  return found;
}

void addExcerptMenu(MenuBuilder menu, Session& session, FileController& files) {
  const Document& document = session.document();
  for (const bool later : {true, false}) {
    menu.add({later ? "nextNote" : "previousNote",
              later ? QObject::tr("&Next Note") : QObject::tr("&Previous Note"),
              later ? "N" : "Shift+N",
              {},
              [&document, later] { return neighbourOf(document.state(), later).has_value(); }},
             [&document, &files, later] {
               files.openExcerpt(neighbourOf(document.state(), later).value_or(TimeRange{}));
             });
  }
  menu.add({"openRange",
            QObject::tr("The Marked &Range"),
            {},
            QObject::tr("Start a new note from the range dragged on the ruler"),
            [&] { return document.recording() && !session.view().range().empty(); }},
           [&] {
             const Seconds start = timesInTake(document.state()).start;
             files.openExcerpt({start + session.view().range().start, start + session.view().range().end});
           });
  menu.add({"openWhole",
            QObject::tr("The &Whole File"),
            {},
            {},
            [&document] { return document.state().take && !document.state().take->wave.samples().empty(); }},
           [&files] { files.openExcerpt({0, kLongestSound}); });
  menu.addSeparator();
  addChannelMenu(*menu.menu(), document, files);
}

ComparedCycles comparedCyclesOf(const Document& document, const RecordedCycle& recorded) {
  const Note played = document.playedChannel(document.shownSide());
  ComparedCycles cycles{played.cycle.frequency, {}, recorded.ownWave(), recorded.harmonics()};
  // The Cycle tab shows what is edited, but a figure must show what sounds.
  if (document.hearsKept() || !played.overtones.empty()) {
    cycles.synthetic = harmonicsAt(played, recorded.time());
    cycles.recorded =
        cycles.recorded.empty() ? Harmonics() : fittedInPlaceOf(cycles.recorded, cycles.synthetic);
  }
  if (!cycles.recorded.empty() || !played.cyclePoints.empty() || !played.overtones.empty()) {
    cycles.time = recorded.time();
  }
  return cycles;
}

void exportView(QMainWindow& window, Session& session, const Canvas& canvas) {
  // The lanes and the cycle would follow the playhead.
  session.playback().stop();
  const Document& document = session.document();
  const auto print = [&](QSize size, Plot::Marks marks) {
    return panelsOfLanes(canvas, document, session.view(), size, marks);
  };
  FigureDialog dialog(document, session.view(), session.waves(),
                      {[&canvas] { return areLanesDrawn(canvas); }, print}, &window);
  RecordedCycle recorded(document, session.view(), &dialog);
  QObject::connect(&recorded, &RecordedCycle::changed, &dialog,
                   [&] { dialog.setCycles(comparedCyclesOf(document, recorded)); });
  if (dialog.exec() == QDialog::Accepted) {
    remarkOnExport(session, dialog.written());
  }
}

}  // namespace

void remarkOnExport(Session& session, const Path& written) {
  emit session.messages().remark(QObject::tr("Exported %1").arg(toText(written)));
}

void addFileMenu(QMainWindow& window, Session& session, FileController& files, Canvas& canvas) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&File")), session, true);
  menu.add({"open", QObject::tr("&Open…"), "Ctrl+O",
            QObject::tr("Open a recording, a project or an instrument"), MenuBuilder::always},
           [&files] { files.chooseAndOpen(); });
  addRecentMenu(*menu.menu(), files);
  addExampleMenu(menu, files);
  menu.add({"record", QObject::tr("Recor&d…"), "Ctrl+R",
            QObject::tr("Record a note from a microphone or line input"), MenuBuilder::always},
           [&] {
             session.playback().stop();
             if (const Path saved = recordNote(session.document(), &window); !saved.empty()) {
               files.open(saved);
             }
           });
  menu.add({"instrument", QObject::tr("&Instrument…"), "Ctrl+I",
            QObject::tr("Make an instrument of many notes, or open one"), MenuBuilder::always},
           [&files] { emit files.instrumentWanted({}); });
  addExcerptMenu(menu.addMenu(QObject::tr("&Part of the Recording")), session, files);
  menu.add({"locate",
            QObject::tr("&Locate Recording…"),
            {},
            QObject::tr("Show this project beside a recording that has moved, or another one")},
           [&files] { files.locateRecording(); });
  menu.addSeparator();
  const auto afterTyping = [&session](const std::function<void()>& action) {
    return [&session, action] {
      enterTypedValue();
      session.adjusting().whenSettled(action);
    };
  };
  menu.add({"save", QObject::tr("&Save"), "Ctrl+S", QObject::tr("Save the project")},
           afterTyping([&files] { files.save(); }));
  menu.add({"saveAs", QObject::tr("Save &As…"), "Ctrl+Shift+S"}, afterTyping([&files] { files.saveAs(); }));
  menu.add({"export", QObject::tr("&Export…"), "Ctrl+E",
            QObject::tr("Export the sound, a wavetable, an instrument, partials or curves")},
           afterTyping([&] {
             ExportDialog dialog(session.document(), session.audition().chosen().has_value(), &window);
             if (dialog.exec() == QDialog::Accepted) {
               remarkOnExport(session, dialog.written());
               if (!dialog.leftOut().empty()) {
                 emit session.messages().notice(leftOutLinesOf(dialog.leftOut()).join('\n'));
               }
             }
           }));
  menu.add({"exportView",
            QObject::tr("Export the &View…"),
            {},
            QObject::tr("Make a figure of the lanes, the cycle or the spectrum, as a PNG or a PDF")},
           [&] { exportView(window, session, canvas); });
  menu.addSeparator();
  menu.add({"close", QObject::tr("&Close"), "Ctrl+W"}, [&files] { files.close(); });
  menu.add({"quit", QObject::tr("&Quit"), "Ctrl+Q", {}, MenuBuilder::always}, [&window] { window.close(); });
}

}  // namespace wavematch::ui
