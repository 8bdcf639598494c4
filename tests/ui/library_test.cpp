#include <gtest/gtest.h>

#include <QComboBox>
#include <QTest>
#include <QTreeWidget>

#include "core/io/audio/wav_writer.h"
#include "core/model/pitch_name.h"
#include "tests/driver/editor.h"
#include "tests/support/sounds.h"

namespace wavematch::test {
namespace {

class ReadingALibrary : public testing::Test, public Editor {
 protected:
  ui::InstrumentWindow& pane() { return window().instrumentWindow(); }

  Path library() {
    for (const std::string articulation : {"sustain", "staccato"}) {
      create_directories(folder() / "library" / articulation);
      for (const std::string name : {"A3 close", "A3 room", "C4 close", "C4 room"}) {
        writeWav(folder() / "library" / articulation / (name + ".wav"),
                 steadyTone(articulation == "sustain" ? 0.5 : 0.2, pitchInName(name).value_or(0), {0.2}),
                 SampleFormat::Pcm16);
      }
    }
    return folder() / "library";
  }
  /// By the keyboard.
  static void chooseNext(QWidget& dialog, const QString& name, Qt::Key key) {
    QTest::keyClick(&widgetNamed(dialog, name), key);
    EXPECT_TRUE(eventually([&] { return widgetNamed(dialog, "Match").isEnabled(); }));
  }
  static QString filesInFirstRowOf(QWidget& dialog) {
    return dynamic_cast<QTreeWidget&>(widgetNamed(dialog, "Notes of the library")).topLevelItem(0)->text(3);
  }
};

TEST_F(ReadingALibrary, ItsArticulationAndMicrophoneAreChosenBeforeItIsMatched) {
  onNextDialog("QDialog", [](QWidget& dialog) {
    EXPECT_EQ(widgetNamed(dialog, "What was understood").property("text"),
              "2 notes on 2 keys, each key with 1 dynamic and 1 take. It holds \"sustain\", and leaves out "
              "\"staccato\". "
              "It mixes the microphones close and room.");
    EXPECT_EQ(filesInFirstRowOf(dialog), "A3 close.wav + A3 room.wav");
    chooseNext(dialog, "Microphone", Qt::Key_Up);
    chooseNext(dialog, "Articulation", Qt::Key_Down);
    EXPECT_EQ(filesInFirstRowOf(dialog), "A3 room.wav");
    QTest::keyClick(&dialog, Qt::Key_Return);
  });
  pressKey("Ctrl+I");
  pane().files().open({library()});
  ASSERT_TRUE(eventually([&] { return pane().document().hasNotes(); }));
  const Instrument& instrument = pane().document().instrument();
  ASSERT_EQ(instrument.notes.size(), 2);
  EXPECT_EQ(instrument.notes[0].recording.value_or(RecordingLink()).path,
            folder() / "library/staccato/A3 room.wav");
}

TEST_F(ReadingALibrary, CancelMatchesNothing) {
  bool asked = false;
  onNextDialog("QDialog", [&](QWidget& dialog) {
    click(widgetNamed(dialog, "Cancel"));
    asked = true;
  });
  pressKey("Ctrl+I");
  pane().files().open({library()});
  ASSERT_TRUE(eventually([&] { return asked; }));
  EXPECT_FALSE(pane().tasks().running());
  EXPECT_FALSE(pane().document().hasNotes());
}

}  // namespace
}  // namespace wavematch::test
