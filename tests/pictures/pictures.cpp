// Works the editor through the manual's tasks, by mouse and keys, and saves what its windows show.

#include <fmt/format.h>

#include <QTest>
#include <iostream>

#include "core/dsp/resample.h"
#include "core/io/audio/wav_writer.h"
#include "core/model/edits/retiming.h"
#include "core/model/pitch_name.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/placed_notes.h"
#include "ui/widgets/paths.h"
#include "ui/window/theme.h"

namespace wavematch::test {
namespace {

constexpr QSize kToolSize(1092, 644);
constexpr int kPaintingMs = 500;  // The lower lanes and the panels work in the background too.

class Sitting : public Editor {
 public:
  Sitting(Path folder, const std::string& note) : pictures_(std::move(folder)) {
    if (!note.empty()) {
      open(lmmsNote(note));
    }
  }

  void keys(std::initializer_list<const char*> names) {
    for (const char* name : names) {
      pressKey(name);
      settle();
    }
  }

  void clickAndSettle(const QString& button) {
    click(widget(button));
    settle();
  }

  void sweep(ui::Lane& over) { sweepThrough(over, {0, note().duration()}); }

  void save(const std::string& name, QWidget* shown = nullptr) {
    if (shown == nullptr) {
      settle();
    }
    QTest::qWait(kPaintingMs);
    const Path path = pictures_ / (name + ".png");
    if (!(shown != nullptr ? shown : &window())->grab().save(ui::toText(path))) {
      throw FileError(path, "it could not be written");
    }
  }

 private:
  Path pictures_;
};

void drawPluckedNote(const Path& folder) {
  Sitting editor(folder, "");
  editor.clickAndSettle("Plucked string");
  editor.save("pluck-opened");
  editor.keys({"D", "T"});
  editor.sweep(editor.waves());
  editor.save("pluck-traced");
  editor.keys({"D", "A", "7"});
  const QPointF place = editor.at(0.08, 0.7 * editor.document().fullScale());
  press(editor.waves(), place, {}, Qt::RightButton);
  release(editor.waves(), place, Qt::RightButton);
  editor.save("pluck-attack");
  editor.keys({"F"});
  for (const Seconds time : {0.02, 0.5, 1.0, 1.8}) {
    doubleClick(editor.waves(), {editor.at(time, 0).x(), editor.waves().cycleStrip().area().center().y()});
  }
  editor.save("pluck-cycle");
}

void drawVibrato(const Path& folder) {
  Sitting editor(folder, "");
  editor.clickAndSettle("Reed");
  editor.keys({"T"});
  editor.sweep(editor.waves());
  editor.sweep(editor.lane("Pitch lane"));
  editor.save("vibrato-traced");
  editor.keys({"R"});
  const double top = editor.document().fullScale();
  drag(editor.waves(), editor.at(1.1, 0.1 * top), editor.at(1.9, -0.1 * top), Qt::ControlModifier);
  editor.keys({"G", "G", "G", "G"});
  editor.save("vibrato-deeper");
}

void drawKickDrum(const Path& folder) {
  Sitting editor(folder, "");
  editor.clickAndSettle("Kick drum");
  editor.keys({"M"});
  editor.save("kick-matched");
}

void drawMatchedNote(const Path& folder) {
  Sitting editor(folder, "violin_fingered01");
  editor.keys({"M"});
  editor.showTab("Cycle");
  click(editor.lane("Ruler"), QPointF(editor.at(0.4, 0).x(), 4));
  editor.save("editor");
}

void drawCurvesAndExport(const Path& folder) {
  Sitting editor(folder, "");
  editor.clickAndSettle("Brass");
  editor.keys({"M", "C", "C", "C", "C"});
  eventually([&] { return !editor.session().audition().busy(); });
  editor.save("curves");
  editor.keys({"Ctrl+Return"});
  onNextDialog("QDialog", [&](QWidget& dialog) {
    eventually([&] { return widgetNamed(dialog, "Export…").isEnabled(); });
    editor.save("export", &dialog);
    dialog.close();
  });
  pressKey("Ctrl+E");
}

void drawFigureDialog(const Path& folder) {
  Sitting editor(folder, "violin_pizzicato01");
  editor.keys({"M"});
  onNextDialog("QDialog", [&](QWidget& dialog) {
    for (const char* tick : {"Cycle", "Harmonics", "Spectrum"}) {
      click(widgetNamed(dialog, tick));
    }
    eventually([&] { return widgetNamed(dialog, "Export…").isEnabled(); });
    editor.save("figure", &dialog);
    dialog.close();
  });
  editor.choose("exportView");
}

void drawLayers(const Path& folder) {
  Sitting editor(folder, "piano01");
  editor.keys({"Ctrl+2", "Ctrl+4", "F6"});
  editor.showTab("Layers");
  QTest::qWait(2 * kPaintingMs);
  editor.save("layers");
}

void drawAdjusting(const Path& folder) {
  Sitting editor(folder, "violin_fingered01");
  editor.keys({"Ctrl+2", "Ctrl+4", "Ctrl+J"});
  for (const auto& [control, value] : {std::pair("Vibrato value", "0.3"), std::pair("Attack value", "900"),
                                       std::pair("Brightness value", "-2")}) {
    typeInto(editor.widget(control), value);
    editor.settle();
  }
  editor.save("adjust");
}

void drawMorph(const Path& folder) {
  Sitting editor(folder, "flute01");
  editor.keys({"M", "Ctrl+J"});
  editor.choose("fitOvertones");
  editor.choose("fitNoise");
  typeInto(editor.widget("Length value"), "10");
  editor.settle();
  editor.clickAndSettle("Dismiss");
  chooseNextFile(lmmsNote("../stringsnpads/chorus01"));
  editor.choose("morph");
  activate(editor.window());
  editor.settle();
  click(editor.widget("Draw the amount"), QPointF(7, 9));
  editor.settle();
  editor.showTab("Spectrogram", "Lower lane");
  editor.save("morph");
}

void drawStereo(const Path& folder) {
  Sitting editor(folder, "");
  // A second microphone, further off.
  constexpr Seconds kDelay = 0.0012;
  const Signal near = readAudioFile(lmmsNote("piano01")).signal;
  Signal far = excerpt(near, -nearestWhole(kDelay * near.sampleRate), near.frames());
  amplify(far.samples, 0.6);
  editor.open(Sound::stereo(near, far));
  editor.keys({"M", "Shift+F3"});
  editor.showTab("Cycle");
  editor.save("stereo");
}

void drawKeys(const Path& folder) {
  constexpr int kRate = 44100;
  Sitting editor(folder, "");
  Signal take{{}, kRate};
  for (const char* name : {"piano01", "violin_fingered01", "trumpet01", "cello01"}) {
    std::ranges::copy(resampled(readAudioFile(lmmsNote(name)).signal, kRate).samples,
                      std::back_inserter(take.samples));
    take.samples.resize(take.samples.size() + kRate / 2);
  }
  editor.open(take);
  editor.clickAndSettle("Dismiss");
  editor.keys({"M", "Ctrl+K"});
  editor.save("keys");
}

/// A made instrument: a soft and a loud layer of two takes, on every fourth key.
void drawLibraryDialog(const Path& folder) {
  Sitting editor(folder, "");
  for (const std::string articulation : {"sustain", "pizzicato"}) {
    create_directories(editor.folder() / "Cello" / articulation);
    for (const std::string key : {"C2", "G2", "D3", "A3"}) {
      for (const std::string rest : {"p_close", "p_room", "mf_close", "mf_room", "ff_close", "ff_room"}) {
        writeFileAtomically(
            editor.folder() / "Cello" / articulation / fmt::format("Cello_{}_{}.wav", key, rest),
            "Only its name is read.");
      }
    }
  }
  bool drawn = false;
  onNextDialog("QDialog", [&](QWidget& dialog) {
    dialog.resize(640, 400);
    editor.save("library", &dialog);
    drawn = dialog.close();
  });
  editor.window().files().open(editor.folder() / "Cello");
  eventually([&] { return drawn; });
}

void drawInstrument(const Path& folder) {
  Sitting editor(folder, "");
  const Path notes = editor.folder() / "Reed";
  create_directory(notes);
  for (int key = 48; key <= 72; key += 4) {
    for (const auto& [name, tilt, level] : {std::tuple("p_rr1", -12, 0.02), std::tuple("p_rr2", -11, 0.02),
                                            std::tuple("mf", -9, 0.05), std::tuple("ff", -6, 0.1)}) {
      Note note = withDuration(formantNote(key + (key == 64 && tilt == -9 ? 0.3 : 0), tilt, level), 2.5);
      note.amplitude =
          Curve({{0, 0}, {0.1, 1.1}, {0.4, 0.9}, {1.2, 1}, {2.1, 0.85}, {2.5, 0}}, CurveShape::Smooth);
      saveProject(notes / (noteName(pitchOfKey(key)) + "_" + name + ".wavematch"), {note});
    }
  }
  editor.window().files().open(notes);
  ui::InstrumentWindow& window = editor.window().instrumentWindow();
  eventually([&] { return window.document().hasNotes() && window.survey().isFresh(); });
  const std::vector<PlacedNote>& placed = window.document().instrument().notes;
  window.document().select(std::ranges::find(placed, "E4_mf.wavematch", &PlacedNote::name) - placed.begin());
  window.findChild<QAction*>("selectDynamic")->trigger();
  window.resize(1280, 720);
  typeInto(widgetNamed(window, "Brightness value"), "-2");
  eventually([&] { return !window.adjusting().busy() && window.survey().isFresh(); });
  editor.save("instrument", &window);
}

void drawTools(const Path& folder) {
  for (const auto& [tool, note] :
       {std::pair("shapes", "trumpet01"), std::pair("blend", "cello01"), std::pair("grains", "flute01")}) {
    Sitting editor(folder, note);
    ui::ToolWindow& window = editor.showTool(tool);
    window.resize(kToolSize);
    if (std::string_view(tool) == "blend") {
      pickItem(widgetNamed(window, "Source"), "The recording");
      chooseNextFile(lmmsNote("piano01"));
      pickItem(widgetNamed(window, "Modifier"), "A file");
      waitFor(window);
    }
    editor.save(tool, &window);
  }
}

void drawWelcome(const Path& folder) {
  Sitting(folder, "").save("welcome");
}

}  // namespace
}  // namespace wavematch::test

int main(int argc, char** argv) try {
  using namespace wavematch;
  const std::vector<std::string_view> arguments(argv + 1, argv + argc);
  if (arguments.empty() || arguments.size() > 2 || (arguments.size() == 2 && arguments[1] != "--dark")) {
    std::cerr << "Usage: pictures FOLDER [--dark]\n";
    return 2;
  }
  const test::Desktop desktop;
  const test::PulseServer server;
  ui::startTheme();
  ui::chooseTheme(arguments.size() == 2 ? ui::Theme::Dark : ui::Theme::Light);
  for (const auto draw : {test::drawWelcome, test::drawPluckedNote, test::drawVibrato, test::drawKickDrum,
                          test::drawCurvesAndExport, test::drawFigureDialog, test::drawMatchedNote,
                          test::drawLayers, test::drawAdjusting, test::drawMorph, test::drawStereo,
                          test::drawKeys, test::drawLibraryDialog, test::drawInstrument, test::drawTools}) {
    draw(arguments[0]);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "pictures: " << error.what() << '\n';
  return 1;
}
