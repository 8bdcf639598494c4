#include <QMenuBar>
#include <QSettings>

#include <QScreen>
#include "ui/lanes/partial_marks.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"
#include "ui/window/theme.h"

namespace wavematch::ui {
namespace {

/// Where keyboard zooming centres: the selected point, else the cursor, else the middle.
Seconds placeOfInterest(Session& session) {
  const Document& document = session.document();
  const ViewState& view = session.view();
  if (!document.selection().empty()) {
    return pointOf(document.shown().mono, *document.selection().begin()).time;
  }
  return view.cursor() > 0 && view.visible().contains(view.cursor())
             ? view.cursor()
             : (view.visible().start + view.visible().end) / 2;
}

void addZooming(MenuBuilder& menu, Session& session, SpectrogramView& frequencies) {
  ViewState& view = session.view();
  const auto zoom = [&session, &view](double factor) {
    const Seconds place = placeOfInterest(session);
    view.reveal(place);
    view.zoom(factor, place);
  };
  menu.add({"zoomIn", QObject::tr("Zoom &In"), "+; =; Ctrl++; Ctrl+="}, [zoom] { zoom(2); });
  menu.add({"zoomOut", QObject::tr("Zoom &Out"), "-; Ctrl+-"}, [zoom] { zoom(0.5); });
  menu.add({"zoomToPeriods", QObject::tr("&Zoom to Periods"), "Z",
            QObject::tr("Show a dozen periods around the selected point or the cursor")},
           [&session] { session.waves().zoomToPeriods(placeOfInterest(session)); });
  menu.add({"fit", QObject::tr("&Fit the Whole Note"), "F"}, [&view, &frequencies] {
    view.fit();
    frequencies.fit();
  });
  menu.add(
      {"taller", QObject::tr("&Taller"), "Ctrl+Shift+Up", QObject::tr("Zoom in vertically, for quiet tails")},
      [&view] { view.setVerticalZoom(2 * view.verticalZoom()); });
  menu.add({"shorter", QObject::tr("S&horter"), "Ctrl+Shift+Down"},
           [&view] { view.setVerticalZoom(view.verticalZoom() / 2); });
  menu.add({"panLeft", QObject::tr("Pan &Left"), "PgUp"},
           [&view] { view.pan(-view.visible().length() / 2); });
  menu.add({"panRight", QObject::tr("Pan &Right"), "PgDown"},
           [&view] { view.pan(view.visible().length() / 2); });
}

void addStages(MenuBuilder& menu, Session& session) {
  const auto add = [&](const MenuBuilder::Item& item, TimeRange NoteStages::* stage) {
    menu.add(item, [&session, stage] { session.waves().zoomToStage(stage); });
  };
  add({"zoomToAttack", QObject::tr("Zoom to the Atta&ck"), "7"}, &NoteStages::attack);
  add({"zoomToSteady", QObject::tr("Zoom to the &Steady Part"), "8"}, &NoteStages::steady);
  add({"zoomToRelease", QObject::tr("Zoom to the R&elease"), "9"}, &NoteStages::release);
}

void addChannelViews(MenuBuilder& menu, Document& document) {
  const auto add = [&](const char* name, const QString& text, const QString& keys, ChannelView view) {
    menu.addChoice(
        {name, text, keys, {}, [&document] { return isStereo(document.note()); }},
        [&document, view] { return document.channelView() == view; },
        [&document, view] { document.setChannelView(view); });
  };
  add("leftChannel", QObject::tr("Left Cha&nnel"), "F3", ChannelView::Left);
  add("rightChannel", QObject::tr("Ri&ght Channel"), "F4", ChannelView::Right);
  add("bothChannels", QObject::tr("&Both Channels"), "Shift+F3; Shift+F4", ChannelView::Both);
}

void addLaneToggles(MenuBuilder& menu, const Canvas& canvas) {
  for (const Canvas::OptionalLane& optional : canvas.optionalLanes()) {
    QWidget* lane = optional.lane;
    const QString key = optional.settingsKey;
    // On a low screen the waves and the pitch need all the room.
    constexpr int kLowestFullScreen = 600;
    const bool fits = optional.needed || canvas.screen()->availableSize().height() >= kLowestFullScreen;
    lane->setVisible(QSettings().value(key, fits).toBool());
    menu.addToggle(
        {"lane", lane->accessibleName()}, [lane] { return !lane->isHidden(); },
        [lane, key, &canvas](bool shown) {
          canvas.lowerLanes().spectrogramView().setOn(SpectrogramView::Option::Filled, false);
          lane->setVisible(shown);
          QSettings().setValue(key, shown);
        });
  }
}

/// Where keyboard zooming centres: the picked partials, else the middle.
double octavesOfInterest(const PartialController& partials, const SpectrogramView& frequencies) {
  const AxisRange range =
      partials.hasPick() ? octavesOf(partials.survey(), partials.pick()) : frequencies.visible();
  return (range.low + range.high) / 2;
}

void addSpectrogramActions(MenuBuilder menu, Session& session, LowerLanes& lanes) {
  SpectrogramView& view = lanes.spectrogramView();
  const auto add = [&](const MenuBuilder::Item& item, const std::function<void()>& act) {
    menu.add(item, [&lanes, act] {
      lanes.showSpectrogram();
      act();
    });
  };
  const auto zoom = [&view, &partials = session.layers().partials()](double factor) {
    view.zoom(factor, octavesOfInterest(partials, view));
  };
  add({"zoomFrequenciesIn", QObject::tr("Zoom &In on the Frequencies"), "Ctrl+PgUp"}, [zoom] { zoom(2); });
  add({"zoomFrequenciesOut", QObject::tr("Zoom &Out"), "Ctrl+PgDown"}, [zoom] { zoom(0.5); });
  add({"panHigher", QObject::tr("&Higher Frequencies"), "Shift+PgUp"},
      [&view] { view.pan(view.visible().length() / 2); });
  add({"panLower", QObject::tr("&Lower Frequencies"), "Shift+PgDown"},
      [&view] { view.pan(-view.visible().length() / 2); });
  add({"allFrequencies", QObject::tr("&All Frequencies"), "Shift+F"}, [&view] { view.fit(); });
  menu.addSeparator();
  for (const SpectrogramSwitch& each : spectrogramSwitches()) {
    menu.addToggle(
        {each.name, each.menuText, each.keys, each.tip},
        [&view, &lanes, option = each.option] { return view.isOn(option) && lanes.showsPartials(); },
        [&view, &lanes, option = each.option](bool on) {
          if (option != SpectrogramView::Option::Table || !lanes.showsPartials()) {
            lanes.showSpectrogram();
          }
          view.setOn(option, on);
        });
  }
}

/// While the spectrogram fills the window, the side panel gives way too.
void hideWhileFilled(QWidget& sidePanel, const SpectrogramView& view) {
  QObject::connect(&view, &SpectrogramView::optionsChanged, &sidePanel,
                   [&sidePanel, &view, filled = false, wasShown = false]() mutable {
                     if (filled == view.isOn(SpectrogramView::Option::Filled)) {
                       return;
                     }
                     filled = !filled;
                     const bool shown = !sidePanel.isHidden();
                     sidePanel.setVisible(!filled && (shown || wasShown));
                     wasShown = shown;
                   });
}

void addThemes(MenuBuilder menu) {
  for (const auto& [text, theme] :
       {std::pair(QObject::tr("As the &Desktop"), Theme::Desktop),
        std::pair(QObject::tr("&Light"), Theme::Light), std::pair(QObject::tr("Dar&k"), Theme::Dark)}) {
    menu.addChoice(
        {"theme", text, {}, {}, MenuBuilder::always}, [which = theme] { return chosenTheme() == which; },
        [which = theme] { chooseTheme(which); });
  }
}

}  // namespace

void addViewMenu(QMainWindow& window, Session& session, Canvas& canvas, QAction* sidePanel) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&View")), session);
  ViewState& view = session.view();
  addZooming(menu, session, canvas.lowerLanes().spectrogramView());
  menu.addSeparator();
  addStages(menu, session);
  menu.addSeparator();
  addChannelViews(menu, session.document());
  menu.addSeparator();
  menu.addToggle(
          {"decibels", QObject::tr("&Decibel Scale"), "D",
           QObject::tr("Draw the waves in decibels, so that quiet tails can be seen")},
          [&view] { return view.decibels(); }, [&view](bool on) { view.setDecibels(on); })
      ->setIconText(QObject::tr("dB"));
  menu.addToggle(
      {"stacked",
       QObject::tr("One Wave &Above the Other"),
       "V",
       {},
       [&document = session.document()] {
         return document.isOpen() && document.channelView() != ChannelView::Both;
       }},
      [&view] { return view.stacked(); }, [&view](bool stacked) { view.setStacked(stacked); });
  addLaneToggles(menu, canvas);
  menu.menu()->addAction(sidePanel);
  menu.addSeparator();
  QTabBar* tabs = &canvas.lowerLanes().tabs();
  for (int i = 0; i < tabs->count(); ++i) {
    menu.addChoice(
        {"lowerLane", tabs->tabText(i), QString("F%1").arg(5 + i)},
        [tabs, i] { return tabs->currentIndex() == i; }, [tabs, i] { tabs->setCurrentIndex(i); });
  }
  addSpectrogramActions(menu.addMenu(QObject::tr("In the S&pectrogram")), session, canvas.lowerLanes());
  hideWhileFilled(*qobject_cast<QWidget*>(sidePanel->parent()), canvas.lowerLanes().spectrogramView());
  menu.addSeparator();
  addThemes(menu.addMenu(QObject::tr("The&me")));
}

}  // namespace wavematch::ui
