#include <gtest/gtest.h>

#include <QKeySequence>
#include <QTest>

#include "core/io/audio/wav_writer.h"
#include "core/model/pitch_name.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/pipewire_server.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/sounds.h"
#include "ui/panels/piano_keys.h"

namespace wavematch::test {
namespace {

class Performing : public testing::Test, public Editor {
 protected:
  static Signal threeNotes() {
    const Signal tone =
        harmonicTone(2.1, [](Seconds t) { return t * (220 + 110 * std::floor(t / 0.7)); }, sawLevels(4));
    return shaped(tone, [](Seconds t) {
      return std::fmod(t, 0.7) > 0.5 ? 0 : 1 - std::abs(std::floor(t / 0.7) - 1) / 2;
    });
  }
  /// Presses Record, and Stop once the dialog has counted up to `duration`.
  static void recordFor(QWidget& dialog, Seconds duration) {
    click(widgetNamed(dialog, "Record"));
    EXPECT_TRUE(eventually([&] {
      const QString status = widgetNamed(dialog, "Status").property("text").toString();
      return status.startsWith("Recording: ") && status.section(' ', 1, 1).toDouble() >= duration;
    }));
    click(widgetNamed(dialog, "Stop"));
  }
};

TEST_F(Performing, AFileOfManyNotesOpensAtTheLoudestAndAnyCanBePicked) {
  open(threeNotes());
  EXPECT_NEAR(note().cycle.frequency, 330, 1);
  EXPECT_TRUE(textOf("Notice").startsWith("This file holds 3 notes"));
  auto& strip = dynamic_cast<ui::Plot&>(widget("Notes of the file"));
  click(strip, strip.map().pointOf(0.2, 0));
  EXPECT_TRUE(eventually([&] { return std::abs(note().cycle.frequency - 220) < 1; }));
  pressKey("N");
  EXPECT_TRUE(eventually([&] { return std::abs(note().cycle.frequency - 330) < 1; }));
  settle();
  drag(strip, strip.map().pointOf(1.5, 0), strip.map().pointOf(1.8, 0));
  EXPECT_TRUE(eventually([&] { return std::abs(note().duration() - 0.3) < 0.01; }));
  EXPECT_NEAR(document().project().recording->startFrame, 1.5 * 44100, 200);
}

TEST_F(Performing, AChannelIsChosenFromTheMenu) {
  writeWav(folder() / "left.wav", steadyTone(0.5, 220, {0.3}), SampleFormat::Float);
  writeWav(folder() / "right.wav", steadyTone(0.5, 311, {0.3}), SampleFormat::Float);
  ASSERT_TRUE(
      ChildProcess({"sox", "-M", folder() / "left.wav", folder() / "right.wav", folder() / "both.wav"},
                   "/dev/null")
          .wait());
  open(folder() / "both.wav");
  for (const char* key : {"Alt+F", "P", "C", "2"}) {
    QTest::keySequence(QApplication::activePopupWidget() ? QApplication::activePopupWidget() : &window(),
                       QKeySequence(key));
    QApplication::processEvents();
  }
  settle();
  EXPECT_NEAR(note().cycle.frequency, 311, 0.5);
  EXPECT_EQ(document().project().recording->channel, 2);
}

TEST_F(Performing, ScreenKeysAndLettersPlayTheNoteAndMissingMidiIsTold) {
  const PulseServer server;
  open(steadyTone(1, 262, {0.3}));
  pressKey("Ctrl+K");
  auto& keys = dynamic_cast<ui::PianoKeys&>(widget("Keys"));
  const auto sounds = [&](Hertz pitch) {
    const Frames first = server.capturedFrames();
    return eventually([&] {
      return server.capturedFrames() > first + 8000 &&
             levelAt(server.captured(server.capturedFrames() - 4000), 44100, pitch) > 0.1;
    });
  };
  settle();
  press(keys, keys.rectOf(81).center() + QPointF(0, 25));
  EXPECT_TRUE(sounds(880));
  release(keys, {1, 1});
  QTest::keyPress(window().windowHandle(), Qt::Key_H);
  EXPECT_TRUE(sounds(440));
  QTest::keyRelease(window().windowHandle(), Qt::Key_H);
  EXPECT_TRUE(eventually([&] { return !session().keyboard().isHeld(69); }));
  pressKey("M");
  EXPECT_FALSE(session().tasks().running());
  // ALSA has an empty configuration here, so it finds no sequencer even on a machine that has one.
  EXPECT_EQ(textOf("MIDI"), "No MIDI: neither JACK nor the ALSA sequencer is running");
}

TEST_F(Performing, ARecordingIsHeardInTuneOnADeviceOfAnotherRate) {
  const PulseServer server;
  open(steadyTone(1, 1000, {0.4}, 12345));
  for (const char* key : {"1", "L", "Space"}) {
    pressKey(key);
  }
  ASSERT_NE(session().playback().player().sampleRate(), 12345);
  EXPECT_TRUE(eventually([&] {
    return server.capturedFrames() > 4000 &&
           levelAt(server.captured(server.capturedFrames() - 4000), 44100, 1000) > 0.39;
  }));
}

TEST_F(Performing, RecordingSaysWhenThereIsNoInput) {
  QString status;
  onNextDialog("QDialog", [&](QWidget& dialog) {
    status = widgetNamed(dialog, "Status").property("text").toString();
    click(widgetNamed(dialog, "Close"));
  });
  click(widget("Record"));
  EXPECT_EQ(status, "Cannot record: no input device was found.");
}

TEST_F(Performing, ATakeIsMeteredSavedAndOpened) {
  const PulseServer server(48000);
  writeWav(folder() / "tone.wav", steadyTone(60, 330, {0.5}, 48000), SampleFormat::Pcm16);
  const ChildProcess source({"paplay", folder() / "tone.wav"}, "/dev/null");
  QString question;
  onNextDialog("QDialog", [&](QWidget& dialog) {
    EXPECT_TRUE(eventually([&] { return widgetNamed(dialog, "Level").property("value") == -6; }));
    recordFor(dialog, 0.1);
    answerNext("Discard");
    recordFor(dialog, 0.6);
    answerNext("Cancel", &question);
    click(widgetNamed(dialog, "Record"));
    chooseNextFile(folder() / "sung.wav");
    click(widgetNamed(dialog, "Save and Open…"));
  });
  pressKey("Ctrl+R");
  settle();
  EXPECT_TRUE(question.startsWith("The last take is not saved"));
  EXPECT_EQ(document().displayName(), "sung.wav");
  EXPECT_GE(note().duration(), 0.55);
  EXPECT_NEAR(note().cycle.frequency, 330, 1);
}

TEST_F(Performing, ATakeEndsWhenTheDefaultInputChanges) {
  const PipeWireServer server;
  QStringList inputs;
  onNextDialog("QDialog", [&](QWidget& dialog) {
    const auto read = [&](const char* name, const char* what) {
      return widgetNamed(dialog, name).property(what).toString();
    };
    inputs << read("Input", "currentText");
    click(widgetNamed(dialog, "Record"));
    PipeWireServer::makeDefault("source", "headset");
    EXPECT_TRUE(eventually([&] { return read("Status", "text").startsWith("The default input changed"); }));
    inputs << read("Input", "currentText");
    click(widgetNamed(dialog, "Close"));
  });
  click(widget("Record"));
  EXPECT_EQ(inputs.join("; ").toStdString(),
            "Default (PulseAudio: Microphone); Default (PulseAudio: Headset)");
}

TEST_F(Performing, MidiComesBackWithJackWhileTheSoundPlaysElsewhere) {
  const PulseServer pulse;
  std::optional<JackServer> jack(std::in_place, 48000, true);
  const auto hasPort = [] { return outputOf({"jack_lsp"}).find("Wavematch:in") != std::string::npos; };
  open(steadyTone(1, 220, {0.3}));
  ASSERT_TRUE(eventually(hasPort));
  jack.reset();
  jack.emplace(48000, true);
  EXPECT_TRUE(eventually(hasPort));
}

TEST_F(Performing, OneDialogExportsEveryKind) {
  open(steadyTone(1, 220, {0.3, 0.1}));
  exportThrough(folder() / "moved.wav", [](QWidget& dialog) {
    QTest::keyClicks(&widgetNamed(dialog, "Pitch"), "e4");
    QTest::keyClick(&widgetNamed(dialog, "Length"), Qt::Key_Up);
  });
  const Signal moved = readAudioFile(folder() / "moved.wav").signal;
  EXPECT_EQ(moved.frames(), 88200);
  EXPECT_NEAR(levelAt(moved.samples, 44100, pitchOfKey(64)), 0.3, 0.01);
  exportThrough(folder() / "rest.wav",
                [](QWidget& dialog) { pickItem(widgetNamed(dialog, "Content"), "The difference"); });
  EXPECT_LT(rmsOf(readAudioFile(folder() / "rest.wav").signal.samples), 0.01);

  saveProject(folder() / "high.wavematch", {sineNote(880, 0.5, 1)});
  exportThrough(folder() / "set.sfz", [&](QWidget& dialog) {
    pickItem(widgetNamed(dialog, "Export as"), "Inst");
    chooseNextFile(folder() / "high.wavematch");
    click(widgetNamed(dialog, "Add Projects…"));
  });
  EXPECT_TRUE(exists(folder() / "set-samples/057-A3.wav") && exists(folder() / "set-samples/081-A5.wav"));
  for (const auto& [item, name, start] :
       {std::tuple("Si", "a.wav", "RIFF"), std::tuple("W", "b.wav", "RIFF"),
        std::tuple("P", "c.sdif", "SDIF"), std::tuple("C", "d.csv", "time")}) {
    exportThrough(folder() / name,
                  [text = item](QWidget& dialog) { pickItem(widgetNamed(dialog, "Export as"), text); });
    EXPECT_TRUE(readFile(folder() / name, 1e7).starts_with(start)) << name;
  }
}

}  // namespace

}  // namespace wavematch::test
