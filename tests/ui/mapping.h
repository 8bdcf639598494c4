#pragma once

#include <gtest/gtest.h>

#include <QApplication>
#include <QDragEnterEvent>
#include <QMimeData>
#include <QTest>

#include "core/io/audio/wav_writer.h"
#include "core/io/project/instrument_file.h"
#include "core/model/pitch_name.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"
#include "ui/panels/key_map.h"
#include "ui/widgets/paths.h"

namespace wavematch::test {

/// An editor with its Instrument window.
class Mapping : public testing::Test, public Editor {
 protected:
  ui::InstrumentWindow& pane() { return window().instrumentWindow(); }
  const Instrument& instrument() { return pane().document().instrument(); }
  QWidget& part(const QString& name) { return widgetNamed(pane(), name); }
  QString words(const QString& name) { return part(name).property("text").toString(); }
  ui::KeyMap& map() { return dynamic_cast<ui::KeyMap&>(part("Map of keys and velocities")); }
  QPointF cell(Index index) { return map().cellOf(index).center(); }
  Path file() { return folder() / "set.wavematch-instrument"; }

  void calm() {
    QTest::qWait(1);
    ASSERT_TRUE(eventually([&] {
      return !pane().tasks().running() && !pane().files().saving() && pane().survey().isFresh() &&
             !pane().adjusting().busy();
    }));
    activate(pane());
  }
  void show(const Instrument& saved) {
    saveInstrument(file(), saved);
    chooseNextFile(file());
    pressKey("Ctrl+O");
    calm();
    if (saved.notes.size() == 1) {
      ASSERT_TRUE(eventually([&] { return document().isInInstrument(); }));
      settle();
      calm();
    }
  }
  void editNote(Index index) {
    activate(pane());
    doubleClick(map(), cell(index));
    ASSERT_TRUE(eventually(
        [&] { return document().displayName().startsWith(ui::toText(instrument().notes[index].name)); }));
    settle();
  }
  NoteIndices selection() { return pane().document().selection(); }
  int steps() { return pane().document().history().index(); }
  void adjust(const QString& control, const QString& value) {
    typeInto(part(control + " value"), value);
    calm();
  }
  double valueOf(const QString& control) { return part(control + " value").property("value").toDouble(); }
  Instrument saved() {
    pressKey("Ctrl+S");
    calm();
    return loadInstrument(file());
  }
  static void dropOn(QWidget& target, const Path& path) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(ui::toText(path))});
    QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent drop({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(&target, &enter);
    QApplication::sendEvent(&target, &drop);
  }
  Path folderOfNotes(const std::string& name, std::initializer_list<int> keys, double level = 0.2) {
    create_directory(folder() / name);
    for (const int key : keys) {
      writeWav(folder() / name / (std::to_string(key) + ".wav"), steadyTone(0.5, pitchOfKey(key), {level}),
               SampleFormat::Pcm16);
    }
    return folder() / name;
  }
};

}  // namespace wavematch::test
