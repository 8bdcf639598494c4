#include <gtest/gtest.h>

#include "core/io/audio/wav_writer.h"
#include "core/io/project/instrument_file.h"
#include "core/io/project/instrument_packing.h"
#include "core/synth/synth.h"
#include "core/workflow/instruments/instrument_building.h"
#include "tests/driver/editor.h"
#include "tests/support/adjustable_notes.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/stereo_sounds.h"
#include "ui/panels/key_map.h"

namespace wavematch::test {
namespace {

class Endurance : public testing::Test, public Editor {
 protected:
  QPointF anywhere() { return at(uniform(random, 0, note().duration()), uniform(random, -0.4, 0.5)); }
  template <typename List>
  auto oneOf(const List& list) {
    return *std::next(list.begin(), static_cast<Index>(random() % list.size()));
  }

  void dragAPoint() {
    const CurveId curve = oneOf(curvesOf(note()));
    if (const Index size = curveOf(note(), curve).size(); size > 0) {
      const QPointF handle = waves().handleOf({curve, static_cast<Index>(random() % size)});
      if (waves().rect().contains(handle.toPoint())) {
        press(waves(), handle);
        moveTo(waves(), anywhere());
        if (random() % 4 == 0) {
          pressKey(oneOf(std::array{"Esc", "Ctrl+Z", "Del", "M"}));  // In the middle of the drag.
        }
        release(waves(), anywhere());
      }
    }
  }

  void actAtRandom() {
    const auto chance = random() % 100;
    if (chance < 15) {
      doubleClick(waves(), anywhere());
    } else if (chance < 35) {
      dragAPoint();
    } else if (chance < 42) {
      drag(waves(), anywhere(), anywhere());
    } else if (chance < 46) {
      pressKey(oneOf(
          std::array{"M", "P", "B", "Ctrl+2", "Ctrl+4", "Ctrl+Up", "Ctrl+Down", "]", "Ctrl+Return", "0"}));
      if (random() % 2 == 0) {
        EXPECT_TRUE(eventually([&] { return !session().tasks().running(); }));
      }
    } else {
      waves().setFocus();
      pressKey(oneOf(std::array{"Ctrl+Z", "Ctrl+Z", "Ctrl+Y", "A", "R", "S", "K", "Del", "Left", "Up",
                                "Right", "Down", "Space", "L", "1", "2", "3", "Esc"}));
    }
  }

  void shapeAtRandom() {
    const auto chance = random() % 100;
    if (chance < 10) {
      drag(waves(), anywhere(), anywhere(), {}, Qt::RightButton);
    } else if (chance < 20) {
      drag(lane("Pitch lane"), {anywhere().x(), 20}, {anywhere().x(), 50});
    } else if (chance < 30) {
      drag(waves(), anywhere(), anywhere());
    } else if (chance < 35) {
      dragAPoint();
    } else {
      waves().setFocus();
      pressKey(
          oneOf(std::array{"T",      "A",       "R",      "S",       "K",       "D",      "X",      "Shift+X",
                           "G",      "Shift+G", "E",      "Shift+E", "Shift+T", "Ctrl+A", "Ctrl+A", "Ctrl+C",
                           "Ctrl+X", "Ctrl+V",  "Ctrl+Z", "Up",      "7",       "F"}));
    }
    EXPECT_TRUE(eventually([&] { return !session().tasks().running(); }));
  }

  void actInStereo() {
    const auto chance = random() % 100;
    if (chance < 15) {
      pressKey(oneOf(std::array{"F3", "F4", "Shift+F3"}));
    } else if (chance < 20) {
      window()
          .findChild<QAction*>(oneOf(
              std::array{"turnToMono", "matchInStereo", "matchInStereo", "linkChannels", "fitOvertones"}))
          ->trigger();
      EXPECT_TRUE(eventually([&] { return !session().tasks().running(); }));
    } else {
      chance < 60 ? actAtRandom() : shapeAtRandom();
    }
  }

  void changeCyclesAtRandom() {
    const auto chance = random() % 100;
    const QPointF inStrip(anywhere().x(), waves().cycleStrip().area().center().y());
    if (chance < 15) {
      doubleClick(waves(), inStrip);
    } else if (const Index size = note().cyclePoints.size(); chance < 35 && size > 0) {
      drag(waves(), waves().handleOf({CurveId::Cycle, static_cast<Index>(random() % size)}), inStrip,
           random() % 2 == 0 ? Qt::AltModifier : Qt::NoModifier);
    } else if (chance < 50) {
      settle();
      showTab("Cycle");
      drag(widget("Harmonic levels"), {uniform(random, 55, 150), 40},
           {uniform(random, 55, 150), uniform(random, 5, 70)});
    } else {
      adjustAtRandom();
    }
  }

  /// A longer decay makes the note outgrow its recording, which everything else must then bear.
  void adjustAtRandom() {
    const auto chance = random() % 100;
    if (chance < 20) {
      showTab("Adjust");
      const QString control =
          oneOf(std::array{"Vibrato", "Added Vibrato", "Attack", "Decay", "Decay", "Brightness", "Formants"});
      if (note().duration() < 0.5 || (control != "Decay" && control != "Attack")) {
        typeInto(widget(control + " value"), QString::number(1 + random() % (control == "Attack" ? 400 : 2)));
      }
      EXPECT_TRUE(chance < 5 || eventually([&] { return !session().adjusting().busy(); }));
    } else if (chance < 28) {
      showTab(oneOf(std::array{"Difference", "Spectrogram", "Overtones", "Timbre"}), "Lower lane");
      showTab(oneOf(std::array{"Cycle", "Match", "Curves", "Layers"}));
      click(lane("Ruler"), QPointF(anywhere().x(), 4));
    } else {
      actInStereo();
    }
  }

  void designAtRandom() {
    const auto chance = random() % 100;
    showTab("Adjust");
    const ui::MorphController& morphing = session().morphing();
    if (!morphing.morph().toward || chance < 3) {
      session().morphing().choose(folder() / oneOf(std::array{"held.wavematch", "plucked.wavematch"}));
    } else if (chance < 20 && !morphing.isDrawn()) {
      typeInto(widget("Morph Amount value"), QString::number(random() % 5 * 25));
    } else if (chance < 20) {
      drag(lane("Morph amount lane"), {anywhere().x(), uniform(random, 0, 90)},
           {anywhere().x(), uniform(random, 0, 90)});
    } else if (chance < 35) {
      click(widget(oneOf(
                std::array{"Draw the amount", "Morph the timbre", "Morph the loudness", "Remove the morph"})),
            QPointF(7, 9));
    } else if (chance < 45) {
      typeInto(widget("Length value"), QString::number(uniform(random, 0.05, 0.5), 'f', 2));
    } else if (chance < 55) {
      drag(lane("Ruler"), {anywhere().x(), 4}, {anywhere().x(), 4});
    } else {
      adjustAtRandom();
    }
    EXPECT_TRUE(eventually([&] { return !session().adjusting().busy() && !session().tasks().running(); }));
  }

  ui::InstrumentWindow& pane() { return window().instrumentWindow(); }
  const Instrument& instrument() { return pane().document().instrument(); }
  void rest() {
    settle();
    EXPECT_TRUE(eventually([&] { return !pane().tasks().running() && !pane().files().saving(); }));
  }

  void actOnTheMap() {
    activate(pane());
    const auto chance = random() % 100;
    if (instrument().notes.empty() || chance < 30) {
      pressKey(oneOf(std::array{"Ctrl+Z", "Ctrl+Z", "Ctrl+Y"}));
      return;
    }
    auto& map = dynamic_cast<ui::KeyMap&>(widgetNamed(pane(), "Map of keys and velocities"));
    const QPointF cell = map.cellOf(static_cast<Index>(random() % instrument().notes.size())).center();
    if (chance < 55) {
      doubleClick(map, cell);
      QApplication::processEvents();
    } else if (chance < 65) {
      drag(map, cell, map.map().pointOf(uniform(random, 52, 72), uniform(random, 1, 127)));
    } else if (chance < 70) {
      pane().files().add({folder() / "notes/low.wav"});
    } else if (chance < 77) {
      click(map, cell, Qt::ControlModifier);
      typeInto(widgetNamed(pane(), oneOf(std::array{"Brightness value", "Length value"})),
               oneOf(std::array{"0.5", "1", "2"}));
    } else {
      click(map, cell);
      if (chance < 85 && pane().document().selected()) {
        pickItem(widgetNamed(pane(), "Sustain"), oneOf(std::array{"Dies away", "Held"}));
      } else {
        pressKey(oneOf(std::array{"Del", "Shift+Right", "Ctrl+S"}));
      }
    }
  }

  /// What the file gives back is what the map and the editor show, rounded.
  void saveAndReopen(const Path& file) {
    activate(pane());
    pressKey("Ctrl+S");
    rest();
    ASSERT_FALSE(pane().isWindowModified());
    const Instrument read = loadInstrument(file);
    ASSERT_EQ(formatInstrument(read, {}), formatInstrument(roundedInstrument(instrument()), {}));
    if (document().isOpen()) {
      ASSERT_TRUE(document().isInInstrument());
      ASSERT_TRUE(std::ranges::any_of(instrument().notes, [&](const PlacedNote& placed) {
        return Project{*placed.note, placed.recording} == document().project();
      }));
    }
  }

  static Sound fadingTone() {
    return Sound::mono(
        shaped(harmonicTone(0.2, vibratoCycles(220, 15), sawLevels(5)), [](Seconds t) { return 1 - 4 * t; }));
  }

  void endure(int acts, const std::function<void()>& act, const Sound& sound = fadingTone()) {
    const PulseServer server;
    window().resize(900, 600);
    open(sound);
    const Project start = document().project();
    for (int step = 0; step < acts; ++step) {
      act();
      ASSERT_NO_THROW(validate(document().note())) << step;
      ASSERT_TRUE(std::ranges::all_of(document().selection(), [&](PointId id) {
        return hasPoint(note(), id);
      })) << step;
    }
    settle();
    const Project end = document().project();
    const int steps = undoSteps();
    EXPECT_GT(steps, acts / 30);
    for (int step = 0; step < steps; ++step) {
      document().history().undo();
    }
    EXPECT_EQ(document().project(), start);
    EXPECT_FALSE(document().modified());
    EXPECT_LT(largestDifference(drawnWave().samples,
                                render(document().playedChannel(document().shownSide())).samples),
              1e-6);
    document().history().setIndex(steps);
    EXPECT_EQ(document().project(), end);
    chooseNextFile(folder() / "end.wavematch");
    choose("save");
    open(folder() / "end.wavematch");
    EXPECT_EQ(document().note(), end.note);
  }

  std::mt19937 random{9};
};

TEST_F(Endurance, ThousandsOfRandomActsKeepTheModelValidAndUndoToTheStart) {
  endure(isSanitized() ? 800 : 3000, [this] { actAtRandom(); });
}

TEST_F(Endurance, SoDoRandomStrokesAndEditsOfGroups) {
  endure(500, [this] { shapeAtRandom(); });
}

TEST_F(Endurance, SoDoTheyInStereo) {
  endure(400, [this] { actInStereo(); }, spacedPair(0.2, 220));
}

TEST_F(Endurance, SoDoTheyAmongCyclePoints) {
  endure(200, [this] { changeCyclesAtRandom(); }, spacedPair(0.2, 220));
}

TEST_F(Endurance, SoDoTheyAmongMorphsAndLengths) {
  saveProject(folder() / "held.wavematch", {heldNote(30), std::nullopt});
  saveProject(folder() / "plucked.wavematch", {pluckedNote(), std::nullopt});
  endure(200, [this] { designAtRandom(); }, spacedPair(0.2, 220));
}

TEST_F(Endurance, SoDoTheyAmongAdjustments) {
  endure(400, [this] { adjustAtRandom(); }, spacedPair(0.2, 220));
}

TEST_F(Endurance, SoDoTheyOnAnInstrumentAndItsNoteAndWhatIsSavedIsWhatIsShown) {
  const PulseServer server;
  window().resize(900, 600);
  create_directory(folder() / "notes");
  writeSound(folder() / "notes/low.wav", fadingTone(), SampleFormat::Float);
  writeSound(folder() / "notes/wide.wav", spacedPair(0.2, 330), SampleFormat::Float);
  Progress progress;
  const Path file = folder() / "set.wavematch-instrument";
  saveInstrument(file, buildInstrument({folder() / "notes"}, {.layers = Layers::Cycle}, progress).instrument);
  open(file);
  rest();
  const Instrument start = instrument();
  int actsInEditor = 0;
  for (int step = 1; step <= 500; ++step) {
    if (document().isOpen() && random() % 3 != 0) {
      activate(window());
      actInStereo();
      ++actsInEditor;
    } else {
      actOnTheMap();
    }
    if (random() % 2 == 0) {
      rest();
    }
    if (step % 20 == 0 && (rest(), !instrument().notes.empty())) {
      ASSERT_NO_FATAL_FAILURE(saveAndReopen(file)) << step;
    }
  }
  EXPECT_GT(actsInEditor, 150);
  EXPECT_GT(pane().document().history().index(), 20);
  pane().document().history().setIndex(0);
  EXPECT_EQ(instrument(), start);
  saveAndReopen(file);
}

}  // namespace

}  // namespace wavematch::test
