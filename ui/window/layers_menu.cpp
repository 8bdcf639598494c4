#include <QMenuBar>

#include "ui/panels/layers_panel.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {

void addLayersMenu(QMainWindow& window, Session& session) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Layers")), session, true);
  LayerDesk& desk = session.layers();
  const Document& document = session.document();
  for (const Part part : kParts) {
    menu.addToggle(
        {"layer", nameOf(part), QString("Ctrl+%1").arg(static_cast<int>(part) + 1)},
        [&desk, part] { return desk.isOn(part); }, [&desk, part](bool on) { desk.setOn(part, on); });
  }
  MenuBuilder solos = menu.addMenu(QObject::tr("&Solo"));
  for (const Part part : kParts) {
    solos.addToggle(
        {"soloLayer", nameOf(part)}, [&document, part] { return document.mix().solo == part; },
        [&desk, part](bool on) { desk.setSolo(on ? std::optional(part) : std::nullopt); });
  }
  const auto recorded = [&document] { return document.recording() != nullptr; };
  menu.add({"fitOvertones", QObject::tr("Fit the &Overtones and Resonances"), {}, {}, recorded},
           [&desk] { desk.fit(Part::Overtones); });
  menu.add({"fitNoise", QObject::tr("Fit the &Noise"), {}, {}, recorded}, [&desk] { desk.fit(Part::Noise); });
  menu.add({"removeLayers",
            QObject::tr("Remove All but the &Cycle"),
            {},
            {},
            [&document] { return upToLayer(document.note(), Layers::Cycle) != document.note(); }},
           [&session] {
             session.document().edit(QObject::tr("Remove Layers"),
                                     upToLayer(session.document().note(), Layers::Cycle));
           });
  menu.addSeparator();
  const auto picked = [&desk] { return desk.picked().has_value(); };
  menu.add({"nextPartial", QObject::tr("Ne&xt Partial"), "Ctrl+Right", {}, picked},
           [&desk] { desk.pickNext(1); });
  menu.add({"previousPartial", QObject::tr("&Previous Partial"), "Ctrl+Left", {}, picked},
           [&desk] { desk.pickNext(-1); });
  menu.addToggle(
      {"mutePartial", QObject::tr("&Mute the Partial"), {}, {}, picked},
      [&desk] { return desk.isPickedMuted(); }, [&desk](bool on) { desk.setPickedMuted(on); });
  menu.addToggle(
      {"soloPartial", QObject::tr("So&lo the Partial"), {}, {}, picked},
      [&desk] { return desk.isPickedSolo(); }, [&desk](bool on) { desk.setPickedSolo(on); });
  menu.addSeparator();
  menu.add({"addResonance", QObject::tr("&Add a Resonance")}, [&desk] { desk.addResonance(); });
  menu.add({"addGuitarBody", QObject::tr("Add a &Guitar Body")}, [&desk] { desk.addGuitarBody(); });
  menu.add({"removeResonance",
            QObject::tr("&Remove the Resonance"),
            {},
            {},
            [&desk] { return desk.picked().value_or(PartialId{}).resonance; }},
           [&desk] { desk.removePickedResonance(); });
}

}  // namespace wavematch::ui
