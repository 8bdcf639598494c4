#include <QMenuBar>

#include "ui/widgets/layer_names.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {

void addLayersMenu(QMainWindow& window, Session& session) {
  MenuBuilder menu(window.menuBar()->addMenu(QObject::tr("&Layers")), session, true);
  LayerController& layers = session.layers();
  const Document& document = session.document();
  for (const Part part : kAllParts) {
    menu.addToggle(
        {"layer", nameOf(part), QString("Ctrl+%1").arg(static_cast<int>(part) + 1)},
        [&layers, part] { return layers.isOn(part); }, [&layers, part](bool on) { layers.setOn(part, on); });
  }
  MenuBuilder solos = menu.addMenu(QObject::tr("&Solo"));
  for (const Part part : kAllParts) {
    solos.addToggle(
        {"soloLayer", nameOf(part)}, [&document, part] { return document.mix().solo == part; },
        [&layers, part](bool on) { layers.setSolo(on ? std::optional(part) : std::nullopt); });
  }
  const auto recorded = [&document] { return document.recording() != nullptr; };
  menu.add({"fitOvertones", QObject::tr("Fit the &Overtones and Resonances"), {}, {}, recorded},
           [&layers] { layers.fit(Part::Overtones); });
  menu.add({"fitNoise", QObject::tr("Fit the &Noise and the Background"), {}, {}, recorded},
           [&layers] { layers.fit(Part::Noise); });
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
  const auto picked = [&layers] { return layers.picked().has_value(); };
  menu.add({"nextPartial", QObject::tr("Ne&xt Partial"), "Ctrl+Right", {}, picked},
           [&layers] { layers.pickNext(1); });
  menu.add({"previousPartial", QObject::tr("&Previous Partial"), "Ctrl+Left", {}, picked},
           [&layers] { layers.pickNext(-1); });
  menu.addToggle(
      {"mutePartial", QObject::tr("&Mute the Partial"), {}, {}, picked},
      [&layers] { return layers.isPickedMuted(); }, [&layers](bool on) { layers.setPickedMuted(on); });
  menu.addToggle(
      {"soloPartial", QObject::tr("So&lo the Partial"), {}, {}, picked},
      [&layers] { return layers.isPickedSolo(); }, [&layers](bool on) { layers.setPickedSolo(on); });
  menu.addSeparator();
  menu.add({"addResonance", QObject::tr("&Add a Resonance")}, [&layers] { layers.addResonance(); });
  menu.add({"addGuitarBody", QObject::tr("Add a &Guitar Body")}, [&layers] { layers.addGuitarBody(); });
  menu.add({"removeResonance",
            QObject::tr("&Remove the Resonance"),
            {},
            {},
            [&layers] { return layers.picked().value_or(PartialId{}).resonance; }},
           [&layers] { layers.removePickedResonance(); });
}

}  // namespace wavematch::ui
