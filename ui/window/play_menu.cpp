#include <QMenuBar>

#include "ui/controllers/kept_version.h"
#include "ui/panels/keyboard_panel.h"
#include "ui/widgets/device_menu.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

void addSources(MenuBuilder& menu, Session& session) {
  Playback& playback = session.playback();
  const auto add = [&](const MenuBuilder::Item& item, Source source, const QString& word) {
    menu.addChoice(
            item, [&playback, source] { return playback.source() == source; },
            [&playback, source] { playback.setSource(source); })
        ->setIconText(word);
  };
  const auto recorded = [&session] { return session.document().recording() != nullptr; };
  add({"hearRecording", QObject::tr("Hear the &Recording"), "1", QObject::tr("Hear the recording"), recorded},
      Source::Recording, QObject::tr("Recording"));
  add({"hearSynthetic", QObject::tr("Hear the &Synthetic Wave"), "2", QObject::tr("Hear the synthetic wave")},
      Source::Synthetic, QObject::tr("Synthetic"));
  add({"hearDifference", QObject::tr("Hear the &Difference"), "3",
       QObject::tr("Hear what is still unmatched"), recorded},
      Source::Difference, QObject::tr("Difference"));
}

void addVersions(MenuBuilder& menu, Session& session) {
  Document& document = session.document();
  const auto keep = [&session, &document] {
    document.keepVersion();
    emit session.messages().remark(
        QObject::tr("This version is kept. Go on editing, and press X to compare."));
  };
  menu.add({"keepVersion", QObject::tr("Keep This &Version"), "Shift+X",
            QObject::tr("Keep the note as it sounds now, to compare later edits with")},
           keep);
  menu.addToggle(
          {"hearKept", QObject::tr("&Hear the Kept Version"), "X",
           QObject::tr("Switch between the kept version and the present one. The first press keeps one")},
          [&document] { return document.hearsKept(); },
          [&session, &document, keep](bool on) {
            if (!document.keptVersion()) {
              keep();
              return;
            }
            document.setHearsKept(on);
            session.playback().leaveRecording();
          })
      ->setIconText(QObject::tr("Kept"));
  menu.add({"restoreKept",
            QObject::tr("Go &Back to the Kept Version"),
            {},
            QObject::tr("Make the kept version the present one. Undo brings the other back"),
            [&document] { return document.keptVersion().has_value(); }},
           [&session] { restoreKeptVersion(session.document(), session.audition(), session.tasks()); });
}

void addCursorActions(MenuBuilder& menu, ViewState& view) {
  const auto step = [&view](double share) {
    view.setCursor(std::clamp(view.cursor(), view.visible().start, view.visible().end) +
                   share * view.visible().length());
    view.reveal(view.cursor());
  };
  menu.add({"cursorHome", QObject::tr("Cursor to S&tart"), "Home"}, [&view] {
    view.setCursor(0);
    view.reveal(0);
  });
  menu.add({"cursorLeft", QObject::tr("Cursor Le&ft"), ","}, [step] { step(-0.02); });
  menu.add({"cursorRight", QObject::tr("Cursor Ri&ght"), "."}, [step] { step(0.02); });
  menu.add({"rangeStart", QObject::tr("Start Range at &Cursor"), "I"}, [&view] {
    view.setRange({view.cursor(), view.range().end > view.cursor() ? view.range().end : view.duration()});
  });
  menu.add({"rangeEnd", QObject::tr("&End Range at Cursor"), "O"}, [&view] {
    view.setRange({view.range().start < view.cursor() ? view.range().start : 0, view.cursor()});
  });
  menu.add({"clearRange", QObject::tr("Cle&ar Range"), {}, {}, [&view] { return !view.range().empty(); }},
           [&view] { view.setRange({}); });
}

void addFadeActions(MenuBuilder menu, ViewState& view) {
  const auto marked = [&view] { return !view.range().empty(); };
  const auto set = [&view](std::optional<Seconds> Fades::* fade, Seconds length) {
    view.moveFades(withFadeSet(view.fades(), fade, length, view.range()), false);
  };
  menu.add({"fadeIn", QObject::tr("Fade &In up to Cursor"), "Shift+I",
            QObject::tr("An adjustment grows from the range's start to the cursor"), marked},
           [&view, set] { set(&Fades::in, view.cursor() - view.range().start); });
  menu.add({"fadeOut", QObject::tr("Fade &Out from Cursor"), "Shift+O",
            QObject::tr("An adjustment goes from the cursor to the range's end"), marked},
           [&view, set] { set(&Fades::out, view.range().end - view.cursor()); });
  menu.add({"quickFades",
            QObject::tr("&Quick Fades"),
            {},
            QObject::tr("An adjustment comes and goes at once"),
            marked},
           [&view] { view.moveFades({}, false); });
}

void addDeviceMenu(QMenu& play, Playback& playback) {
  QMenu* devices = play.addMenu(QObject::tr("&Output Device"));
  devices->setObjectName("outputDevices");
  QObject::connect(devices, &QMenu::aboutToShow, devices, [devices, &playback] {
    fillWithDevices(*devices, QObject::tr("&Default"), outputDeviceNames(), Playback::chosenDevice(),
                    [&playback](const QString& name) { playback.chooseDevice(name); });
  });
}

}  // namespace

MenuBuilder::Item silenceItem() {
  return {"silence", QObject::tr("S&ilence"), "Ctrl+.",
          QObject::tr("End all sound, and lift all keys and pedals"), MenuBuilder::always};
}

MenuBuilder::Item liveMorphItem() {
  return {"liveMorph",
          QObject::tr("Live &Morph…"),
          {},
          QObject::tr("Choose an instrument or a project for the keys to morph toward")};
}

void addPlayMenu(QMainWindow& window, Session& session) {
  auto& keyboard = *makeNoteKeys(session.document(), session.keyboard());
  window.addDockWidget(Qt::BottomDockWidgetArea, &keyboard);
  window.setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Play")), session);
  Playback& playback = session.playback();
  QAction* play = menu.add({"play", QObject::tr("&Play"), "Space", QObject::tr("Play or stop")},
                           [&playback] { playback.playing() ? playback.stop() : playback.play(); });
  play->setAutoRepeat(false);
  QObject::connect(&playback, &Playback::changed, play, [play, &playback] {
    play->setText(playback.playing() ? QObject::tr("Sto&p") : QObject::tr("&Play"));
  });
  menu.add(silenceItem(), [&session] { session.keyboard().silence(); });
  menu.addToggle(
      {"loop", QObject::tr("&Loop"), "L", QObject::tr("Loop the note, or the range dragged on the ruler")},
      [&playback] { return playback.looping(); }, [&playback](bool on) { playback.setLooping(on); });
  menu.addSeparator();
  addSources(menu, session);
  menu.addSeparator();
  addVersions(menu, session);
  menu.addSeparator();
  addCursorActions(menu, session.view());
  addFadeActions(menu.addMenu(QObject::tr("Fades of the Ra&nge")), session.view());
  menu.addSeparator();
  menu.addToggle(
      {"keyboard", QObject::tr("&Keys"), "Ctrl+K", QObject::tr("Play the note as an instrument")},
      [&keyboard] { return keyboard.isVisible(); },
      [&keyboard](bool shown) {
        keyboard.setVisible(shown);
        shown ? keyboard.setFocus() : returnFocus(keyboard);
      });
  menu.add(liveMorphItem(), [&keyboard] {
    keyboard.show();
    keyboard.askForSecondSound();
  });
  addDeviceMenu(*menu.menu(), playback);
}

}  // namespace wavematch::ui
