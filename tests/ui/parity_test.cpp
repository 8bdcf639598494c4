// The editor and the command line must write the same bytes. Each row does one job with both, in two folders
// that start alike, and the folders must end alike.

#include <gtest/gtest.h>

#include <QProcess>
#include <QTest>
#include <map>

#include "core/io/audio/wav_writer.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"
#include "ui/widgets/paths.h"

namespace wavematch::test {
namespace {

using Act = std::function<void(Editor&)>;
/// A control's name, and what is picked in it or typed into it.
using Settings = std::vector<std::pair<const char*, const char*>>;

struct ParityCase {
  const char* name;
  const char* command;
  const char* opened;
  std::vector<Act> acts;
};

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest's.
void PrintTo(const ParityCase& row, std::ostream* out) {
  *out << row.name;
}

void fillIn(QWidget& parent, const Settings& settings) {
  // A field takes up its value when it loses the keyboard, which it has only in an active window.
  activate(parent);
  for (const auto& [name, text] : settings) {
    QWidget& control = widgetNamed(parent, name);
    if (control.inherits("QComboBox")) {
      pickItem(control, text);
    } else {
      control.setFocus();
      QTest::keyClick(&control, Qt::Key_A, Qt::ControlModifier);
      QTest::keyClicks(&control, text);
      QTest::keyClick(&control, Qt::Key_Tab);  // Return would press a dialog's button.
    }
  }
}

Act inTab(const char* tab, const Settings& settings) {
  return [=](Editor& editor) {
    editor.showTab(tab);
    fillIn(editor.window(), settings);
  };
}

Act pressing(const char* key) {
  return [=](Editor& editor) {
    editor.waves().setFocus();
    pressKey(key);
  };
}

/// A menu item that asks for a file.
Act naming(const char* action, const char* file) {
  return [=](Editor& editor) {
    chooseNextFile(editor.folder() / file);
    editor.choose(action);
  };
}

Act exporting(const char* file, const Settings& settings) {
  return [=](Editor& editor) {
    editor.exportThrough(editor.folder() / file, [&](QWidget& dialog) { fillIn(dialog, settings); });
  };
}

/// Gives the tool its `sounds` as files, and exports with `button`.
Act inTool(const char* action, const Settings& sounds, const Settings& settings, const char* button,
           const char* file) {
  return [=](Editor& editor) {
    ui::ToolWindow& tool = editor.showTool(action);
    for (const auto& [choice, sound] : sounds) {
      chooseNextFile(editor.folder() / sound);
      QTest::keyClick(&widgetNamed(tool, choice), Qt::Key_End);
      waitFor(tool);
    }
    fillIn(tool, settings);
    if (QString(action) == "resynthesis") {
      QTest::keyClick(&widgetNamed(tool, "Trajectories"), Qt::Key_End);
    }
    waitFor(tool);
    chooseNextFile(editor.folder() / file);
    click(widgetNamed(tool, button));
    waitFor(tool);
  };
}

std::vector<ParityCase> parityCases() {
  const Act match = pressing("M");
  const Act save = naming("saveAs", "out.wavematch");
  const Act waveform = inTab("Match", {{"Aim", "Closest"}});
  const auto exportAs = [](const char* kind, const char* file, Settings more = {}) {
    more.insert(more.begin(), {"Export as", kind});
    return exporting(file, more);
  };
  const Act twelvePoints = [](Editor& editor) {
    editor.showTab("Match");
    auto& slider = dynamic_cast<QSlider&>(editor.widget("Points"));
    for (int step = 0; step < 6; ++step) {
      QTest::keyClick(&slider, Qt::Key_Left);
    }
    EXPECT_TRUE(eventually([&] { return !editor.session().matching().sliding(); }));
  };
  const Act withCycleFile = [](Editor& editor) {
    editor.window().files().open(editor.folder() / "note.wav", editor.folder() / "cycle.wav");
  };
  const Act twoNotes = [](Editor& editor) {
    editor.exportThrough(editor.folder() / "out.sfz", [&](QWidget& dialog) {
      fillIn(dialog, {{"Export as", "Instrument"}});
      chooseNextFile(editor.folder() / "other.wavematch");
      click(widgetNamed(dialog, "Add Projects…"));
    });
  };
  const Settings twoSounds{{"First", "note.wav"}, {"Second", "other.wav"}};
  const char* project = "note.wavematch";
  return {
      {"Match",
       "match note.wav -o out.wavematch --shape auto --wav out.wav",
       "note.wav",
       {match, save, exporting("out.wav", {})}},
      {"MatchTheWaveform",
       "match note.wav -o out.wavematch --shape auto --aim waveform",
       "note.wav",
       {waveform, match, save}},
      {"MatchWithFewPoints",
       "match note.wav -o out.wavematch --shape auto --points 12",
       "note.wav",
       {twelvePoints, save}},
      {"MatchWithOvertones",
       "match note.wav -o out.wavematch --shape auto --layers overtones --overtone-points 300",
       "note.wav",
       {match, inTab("Layers", {{"Overtones budget", "300"}}), pressing("Ctrl+2"), save}},
      {"MatchAllLayers",
       "match note.wav -o out.wavematch --shape auto --wav out.wav --layers full --aim waveform",
       "note.wav",
       {waveform, match, pressing("Ctrl+2"), pressing("Ctrl+4"), save, exporting("out.wav", {})}},
      {"MatchAFewCycles",
       "match note.wav -o out.wavematch --shape auto --cycle-points auto",
       "note.wav",
       {inTab("Match", {{"How far", "A few cycles"}}), match, save}},
      {"MatchAtAPitch",
       "match note.wav -o out.wavematch --shape auto --pitch A2",
       "note.wav",
       {inTab("Cycle", {{"Cycle pitch", "A2"}}), match, save}},
      {"MatchWithACycle",
       "match note.wav -o out.wavematch --shape auto --cycle cycle.wav",
       "note.wav",
       {withCycleFile, inTab("Match", {{"Fit", "All but the cycle"}}), match, save}},
      {"MatchTheLoudest", "match scale.wav -o out.wavematch --shape auto", "scale.wav", {match, save}},
      {"MatchAnExcerpt",
       "match scale.wav -o out.wavematch --shape auto --start 0.1 --end 0.4",
       "scale.wav",
       {[](Editor& editor) { editor.window().files().openExcerpt({0.1, 0.4}); }, match, save}},
      {"MatchAChannel",
       "match note.wav -o out.wavematch --shape auto --channel 1",
       "note.wav",
       {[](Editor& editor) { editor.window().files().chooseChannel(1); }, match, save}},
      {"Sound",
       "render note.wavematch -o out.wav --bits 16 --rate 32000",
       project,
       {exporting("out.wav", {{"Samples", "16"}, {"Sample rate", "32000"}})}},
      {"SoundMoved",
       "render note.wavematch -o out.wav --layers cycle --pitch E4 --seconds 3",
       project,
       {pressing("Ctrl+2"), [](Editor& editor) { editor.session().layers().setOn(Part::Resonances, false); },
        pressing("Ctrl+4"), exporting("out.wav", {{"Pitch", "E4"}, {"Length", "3"}})}},
      {"OneLayer",
       "render note.wavematch -o out.wav --only noise --bits float",
       project,
       {exporting("out.wav", {{"Content", "Noise"}, {"Samples", "32"}})}},
      {"DifferenceUnderHum",
       "render note.wavematch -o out.wav --difference",
       project,
       {[](Editor& editor) { EXPECT_EQ(editor.document().recording()->hum, 50); },
        exporting("out.wav", {{"Content", "The difference"}})}},
      {"Cycle",
       "export note.wavematch --as cycle -o out.wav --length 600",
       project,
       {exportAs("Single", "out.wav", {{"Cycle length", "600"}})}},
      {"Wavetable",
       "export note.wavematch --as wavetable -o out.wav",
       project,
       {exportAs("Wavetable (WAV", "out.wav")}},
      {"Wt",
       "export note.wavematch --as wt -o out.wt --length 512 --frames 9",
       project,
       {exportAs("Wavetable (Surge", "out.wt", {{"Frame length", "512"}, {"Frames", "9"}})}},
      {"Sfz", "export note.wavematch other.wavematch --as sfz -o out.sfz", project, {twoNotes}},
      {"Sdif",
       "export note.wavematch --as sdif -o out.sdif",
       project,
       {exportAs("Partials (SDIF", "out.sdif")}},
      {"Spear",
       "export note.wavematch --as spear -o out.txt --step 0.02",
       project,
       {exportAs("Partials (SPEAR", "out.txt", {{"Step", "20"}})}},
      {"Curves", "export note.wavematch --as curves -o out.csv", project, {exportAs("Curves", "out.csv")}},
      {"Envelope",
       "envelope note.wav --method line -o out.csv",
       "note.wav",
       {pressing("]"), pressing("]"), naming("exportCurve", "out.csv")}},
      {"Descriptors",
       "describe other.wav -o out.csv",
       "note.wav",
       {inTool("descriptors", {{"First", "other.wav"}}, {}, "Export First…", "out.csv")}},
      {"Shapes", "shapes other.wav -o out.json", "note.wav", {[](Editor& editor) {
         ui::ToolWindow& tool = editor.showTool("shapes");
         for (const auto& [button, file] :
              {std::pair("Add Files…", "other.wav"), std::pair("Save Shapes…", "out.json")}) {
           chooseNextFile(editor.folder() / file);
           click(widgetNamed(tool, button));
           waitFor(tool);
         }
       }}},
      {"ResynthesisAsNoise",
       "morph note.wav other.wav -o out.wav --count 40 --hop 1024",
       "note.wav",
       {inTool("resynthesis", twoSounds, {{"Time step", "23"}}, "Export Noise…", "out.wav")}},
      {"ResynthesisFiltered",
       "morph note.wav other.wav -o out.wav --transfer",
       "note.wav",
       {inTool("resynthesis", twoSounds, {}, "Export Filtered…", "out.wav")}},
      {"Blend",
       "blend other.wavematch note.wav -o out.wav",
       "note.wav",
       {inTool("blend", {{"Source", "other.wavematch"}, {"Modifier", "note.wav"}}, {}, "Export…",
               "out.wav")}},
      {"Grains",
       "grains scale.wav -o . --clusters 2 --sfz",
       "note.wav",
       {inTool("grains", {{"Sound", "scale.wav"}}, {{"Clusters", "2"}}, "Export SFZ…", "")}},
  };
}

void runCommand(const Path& folder, const QString& command) {
  QProcess program;
  program.setWorkingDirectory(ui::toText(folder));
  program.start(QApplication::applicationDirPath() + "/../bin/wavematch-cli", command.split(' '));
  ASSERT_TRUE(program.waitForFinished(-1));
  ASSERT_EQ(program.exitCode(), 0) << program.readAllStandardError().toStdString();
}

void writeInputs(const Path& folder, bool withProject) {
  const Signal tone = mixed(harmonicTone(1.5, vibratoCycles(220, 12), sawLevels(6)), whiteNoise(1.5, 0.004));
  const Signal hum = steadyTone(1.5, 50, {0.01});
  writeWav(folder / "note.wav", mixed(shaped(tone, [](Seconds t) { return std::exp(-2 * t); }), hum),
           SampleFormat::Pcm24);
  writeWav(folder / "other.wav", mixed(steadyTone(0.6, 330, {0.2, 0.05, 0.1}), whiteNoise(0.6, 0.002)),
           SampleFormat::Pcm24);
  writeWav(folder / "cycle.wav", steadyTone(0.01, 100, {0.5, 0.2}), SampleFormat::Pcm24);
  writeWav(folder / "scale.wav",
           mixed(excerpt(steadyTone(0.5, 220, {0.3, 0.1}), 0, 60000),
                 excerpt(steadyTone(0.5, 330, {0.5}), -33000, 60000)),
           SampleFormat::Pcm24);
  saveProject(folder / "other.wavematch", {sineNote(660, 0.4, 0.5)});
  if (withProject) {
    runCommand(folder, "match note.wav -o note.wavematch --layers full --overtone-points 300");
  }
}

std::map<Path, std::string> contentsOf(const Path& folder) {
  std::map<Path, std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) {
      files[relative(entry.path(), folder)] = readFile(entry.path(), 1e8);
    }
  }
  return files;
}

class Parity : public testing::TestWithParam<ParityCase>, public Editor {};

TEST_P(Parity, BothProgramsWriteTheSameFiles) {
  const ScratchFolder commandLine;
  writeInputs(commandLine.path(), hasExtension(GetParam().opened, kProjectExtension));
  std::filesystem::copy(commandLine.path(), folder().path());
  const std::size_t inputs = contentsOf(folder().path()).size();

  runCommand(commandLine.path(), GetParam().command);
  open(folder() / GetParam().opened);
  for (const Act& act : GetParam().acts) {
    act(*this);
    settle();
  }
  const auto wanted = contentsOf(commandLine.path());
  auto found = contentsOf(folder().path());
  EXPECT_GT(wanted.size(), inputs);
  EXPECT_EQ(found.size(), wanted.size());
  for (const auto& [name, bytes] : wanted) {
    EXPECT_TRUE(found[name] == bytes) << name << " differs";
  }
}

INSTANTIATE_TEST_SUITE_P(EditorAndCommand, Parity, testing::ValuesIn(parityCases()));

}  // namespace
}  // namespace wavematch::test
