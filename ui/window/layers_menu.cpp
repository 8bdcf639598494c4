#include <QMenuBar>

#include "ui/panels/pick_bar.h"
#include "ui/widgets/layer_names.h"
#include "ui/window/menu_builder.h"
#include "ui/window/menus.h"

namespace wavematch::ui {
namespace {

/// The keys named here are the spectrogram's own, since the points have them too.
void addPickActions(MenuBuilder menu, PartialController& partials, const ViewState& view) {
  const auto picked = [&partials] { return partials.hasPick(); };
  menu.addToggle(
      {"soloPartial", QObject::tr("&Solo"), {}, QObject::tr("Hear only the picked partials"), picked},
      [&partials] { return partials.isSolo(); }, [&partials](bool on) { partials.setSolo(on); });
  menu.addToggle(
      {"mutePartial", QObject::tr("&Mute"), {}, {}, [&partials] { return partials.canMute(); }},
      [&partials] { return partials.isMuted(); }, [&partials](bool on) { partials.setMuted(on); });
  menu.addSeparator();
  for (const PickStep& step : pickSteps()) {
    menu.add({"stepPartials",
              step.text + '\t' + QKeySequence(step.key).toString(QKeySequence::NativeText),
              {},
              {},
              picked},
             [&partials, by = step.by] { partials.changeBy(by); });
  }
  menu.add({"removePartials", QObject::tr("&Remove\tDel"), {}, {}, picked},
           [&partials] { partials.remove(); });
  menu.addSeparator();
  menu.add({"pickInRange",
            QObject::tr("Only in the Marked R&ange"),
            {},
            {},
            [&partials, &view] { return partials.hasPick() && !view.range().empty(); }},
           [&partials, &view] { partials.setPick({partials.pick().keys, view.range()}); });
  menu.add({"pickWholeLength",
            QObject::tr("Over the &Whole Note"),
            {},
            {},
            [&partials] { return !partials.pick().times.empty(); }},
           [&partials] { partials.setPick({partials.pick().keys}); });
  menu.add({"pickNone", QObject::tr("Pick &None\tEsc"), {}, {}, picked},
           [&partials] { partials.setPick({}); });
}

}  // namespace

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
  PartialController& partials = layers.partials();
  menu.add({"nextPartial", QObject::tr("Ne&xt Partial"), "Ctrl+Right"},
           [&partials] { partials.pickNext(1); });
  menu.add({"previousPartial", QObject::tr("&Previous Partial"), "Ctrl+Left"},
           [&partials] { partials.pickNext(-1); });
  addPickActions(menu.addMenu(QObject::tr("Pic&ked Partials")), partials, session.view());
  menu.addSeparator();
  menu.add({"addResonance", QObject::tr("&Add a Resonance")}, [&layers] { layers.addResonance(); });
  menu.add({"addGuitarBody", QObject::tr("Add a &Guitar Body")}, [&layers] { layers.addGuitarBody(); });
  menu.add({"removeResonance",
            QObject::tr("&Remove the Resonance"),
            {},
            {},
            [&layers] { return layers.picked().value_or(PartialId{}).resonance; }},
           [&layers] { layers.partials().removeLeadResonance(); });
}

}  // namespace wavematch::ui
