#include <gtest/gtest.h>

#include <QMenu>
#include <QMimeData>
#include <QSignalSpy>
#include <QTest>
#include <ranges>

#include "core/io/audio/wav_writer.h"
#include "core/io/project/instrument_file.h"
#include "core/model/pitch_name.h"
#include "tests/driver/editor.h"
#include "tests/support/linux/jack_keyboard.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/placed_notes.h"
#include "tests/support/sounds.h"
#include "ui/panels/key_map.h"
#include "ui/panels/piano_keys.h"
#include "ui/widgets/paths.h"
#include "ui/window/instrument_window.h"

namespace wavematch::test {
namespace {

class AtTheKeys : public testing::Test, public Editor {
 protected:
  ui::Keyboard& keyboard() { return session().keyboard(); }
  ui::InstrumentWindow& pane() { return window().instrumentWindow(); }
  const Instrument& instrument() { return pane().document().instrument(); }
  Path instrumentFile() { return folder() / "set.wavematch-instrument"; }

  ui::PianoKeys& showKeys() {
    open(steadyTone(1, 262, {0.3}));
    pressKey("Ctrl+K");
    settle();
    return dynamic_cast<ui::PianoKeys&>(widget("Keys"));
  }
  void waitForPane() {
    ASSERT_TRUE(eventually([&] {
      return pane().document().hasNotes() && !pane().tasks().running() && !pane().files().saving() &&
             pane().survey().isFresh();
    }));
    activate(pane());
  }
  void showInstrument(const Instrument& saved) {
    saveInstrument(instrumentFile(), saved);
    chooseNextFile(instrumentFile());
    pressKey("Ctrl+O");
    waitForPane();
  }
  bool comesToHold(const std::set<int>& keys) {
    return eventually([&] {
      return std::ranges::all_of(std::views::iota(0, kHighestKey + 1),
                                 [&](int key) { return keyboard().isHeld(key) == keys.contains(key); });
    });
  }
  static std::vector<float> lastHeard(const PulseServer& server) {
    constexpr Frames kFrames = 4000;
    return server.capturedFrames() > kFrames ? server.captured(server.capturedFrames() - kFrames)
                                             : std::vector<float>(kFrames);
  }
  void typeDown(Qt::Key key) { QTest::keyPress(window().windowHandle(), key); }
  void typeUp(Qt::Key key) { QTest::keyRelease(window().windowHandle(), key); }
  static QPointF frontOf(const ui::PianoKeys& keys, int key) {
    return keys.rectOf(key).center() + QPointF(0, 25);
  }

  void sendMidi(MidiMessage message) { session().playback().player().performer().receive(message); }

  /// Clicks its way through the MIDI Input menu, and on in a menu that stays open.
  void chooseInMidiMenu(const QStringList& items) {
    QMenu* menu = dynamic_cast<QPushButton&>(widget("MIDI Input")).menu();
    menu->popup({});
    for (const QString& text : items) {
      const QList<QAction*> actions = menu->actions();
      const auto item = std::ranges::find(actions, text, &QAction::iconText);
      ASSERT_NE(item, actions.end()) << text.toStdString();
      QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(*item).center());
      menu = (*item)->menu() != nullptr ? (*item)->menu() : menu;
      ASSERT_TRUE(&text == &items.back() || eventually([&] { return menu->isVisible(); }));
    }
    while (QWidget* open = QApplication::activePopupWidget()) {
      QTest::keyClick(open, Qt::Key_Escape);
    }
    QApplication::processEvents();  // Off screen, a menu takes the keyboard late.
    activate(window());
  }

  static constexpr PlayingStyle kPlayersStyle{
      .legato = true, .glide = 0.12, .ending = Ending::Recorded, .variety = 0.4};
  static void setPlayersStyle(QWidget& window) {
    click(widgetNamed(window, "Legato"), QPointF(8, 10));
    typeInto(widgetNamed(window, "Glide time"), "120");
    pickItem(widgetNamed(window, "Ending"), "As recorded");
    typeInto(widgetNamed(window, "Variety"), "40");
  }
};

TEST_F(AtTheKeys, AProjectsStyleStartsOffIsPlayedAndIsRemembered) {
  const PulseServer server;
  showKeys();
  EXPECT_EQ(keyboard().style(), PlayingStyle());
  setPlayersStyle(window());
  click(widget("Keys"));
  EXPECT_TRUE(eventually([&] {
    const auto played = session().playback().player().performer().instrument();
    return played && played->style() == kPlayersStyle;
  }));
  EXPECT_EQ(ui::Session().keyboard().style(), kPlayersStyle);
}

TEST_F(AtTheKeys, AnInstrumentsStyleIsUndoneSavedAndKeptWithItsReleaseSamples) {
  Instrument set = twoKeysOfTwoLayers();
  set.style.bendRange = 2.5;  // Finer than its field shows.
  set.releaseSamples = {placedAt(sineNote(220, 0.1, 0.1), 57)};
  showInstrument(set);
  EXPECT_TRUE(widgetNamed(pane(), "Summary")
                  .property("text")
                  .toString()
                  .startsWith("4 notes on 2 keys, and one release sample."));
  setPlayersStyle(pane());
  PlayingStyle wanted = kPlayersStyle;
  wanted.bendRange = 2.5;
  EXPECT_EQ(pane().document().history().index(), 4);
  pressKey("Ctrl+Z");
  EXPECT_EQ(widgetNamed(pane(), "Variety").property("value"), 0);
  EXPECT_EQ(instrument().style.ending, Ending::Recorded);
  pressKey("Ctrl+Y");

  writeWav(folder() / "more.wav", steadyTone(0.5, pitchOfKey(72), {0.2}), SampleFormat::Pcm16);
  pane().files().add({folder() / "more.wav"});
  ASSERT_TRUE(eventually([&] { return instrument().notes.size() == 5; }));
  waitForPane();
  typeInto(widgetNamed(pane(), "Brightness value"), "-2");
  pressKey("Ctrl+S");
  waitForPane();
  const Instrument saved = loadInstrument(instrumentFile());
  EXPECT_EQ(saved.notes.size(), 5U);
  EXPECT_EQ(saved.style, wanted);
  EXPECT_EQ(saved.releaseSamples.size(), 1U);
}

TEST_F(AtTheKeys, ANewInstrumentEndsAsRecordedAndVaries) {
  writeWav(folder() / "one.wav", steadyTone(0.5, 440, {0.2}), SampleFormat::Pcm16);
  pressKey("Ctrl+I");
  chooseNextFile(folder() / "one.wav");
  click(widgetNamed(pane(), "Add Notes"));
  waitForPane();
  EXPECT_EQ(widgetNamed(pane(), "Ending").property("currentText"), "As recorded");
  EXPECT_EQ(widgetNamed(pane(), "Variety").property("value"), 25);
}

TEST_F(AtTheKeys, TheControlsFoldOnASmallScreen) {
  showKeys();
  const auto topOf = [&](const char* name) { return widget(name).mapTo(&window(), QPoint()).y(); };
  EXPECT_EQ(topOf("Variety"), topOf("Bend range"));
  EXPECT_LE(window().minimumSizeHint().width(), 960);
  window().resize(960, 600);
  EXPECT_TRUE(
      eventually([&] { return topOf("Variety") >= topOf("Bend range") + widget("Bend range").height(); }));
  EXPECT_TRUE(eventually([&] { return window().minimumSizeHint().height() <= 540; }));
}

TEST_F(AtTheKeys, AHeldLetterIsStruckOnceAlsoIfItsRepeatsAreNotFlagged) {
  const PulseServer server;
  ui::PianoKeys& keys = showKeys();
  const auto send = [&](QEvent::Type type, Qt::Key key, quint64 timeMs) {
    QKeyEvent event(type, key, {});
    event.setTimestamp(timeMs);
    QApplication::sendEvent(&keys, &event);
  };
  send(QEvent::KeyPress, Qt::Key_A, 1000);
  ASSERT_TRUE(comesToHold({60}));
  const QSignalSpy messages(&keyboard(), &ui::Keyboard::caughtUp);
  for (const quint64 time : {1660, 1700, 1740}) {
    send(QEvent::KeyRelease, Qt::Key_A, time);
    send(QEvent::KeyPress, Qt::Key_A, time + 1);
  }
  EXPECT_EQ(messages.count(), 0);
  // A finger's repeat, which a busy window reads at once.
  send(QEvent::KeyRelease, Qt::Key_A, 2000);
  send(QEvent::KeyPress, Qt::Key_A, 2060);
  EXPECT_EQ(messages.count(), 2);
  send(QEvent::KeyRelease, Qt::Key_A, 2200);
  EXPECT_TRUE(comesToHold({}));
}

TEST_F(AtTheKeys, TheLettersPlayOnWhileASettingIsChangedInEitherWindow) {
  const PulseServer server;
  const auto changeGlide = [&](QWidget& shown) {
    QWidget& keys = widgetNamed(shown, "Keys");
    QWidget& glide = widgetNamed(shown, "Glide time");
    click(keys, QPointF(keys.rect().center()));
    QTest::keyPress(shown.windowHandle(), Qt::Key_A);
    const QSignalSpy moves(qApp, &QApplication::focusChanged);
    click(glide, QPointF(glide.width() - 6, 5));
    EXPECT_EQ(keyboard().playedStyle().glide, 0.04);
    EXPECT_EQ(moves.count(), 0);
    QTest::keyRelease(shown.windowHandle(), Qt::Key_A);
    click(glide);
    for (const char* key : {"Ctrl+A", "8", "0", "Return"}) {
      pressKey(key);
    }
    EXPECT_EQ(keyboard().playedStyle().glide, 0.08);
    EXPECT_TRUE(keys.hasFocus());
  };
  showKeys();
  changeGlide(window());
  showInstrument(twoKeysOfTwoLayers());
  changeGlide(pane());
}

TEST_F(AtTheKeys, TheEditorShowsTheSettingsOfTheInstrumentWhileTheKeysPlayIt) {
  showKeys();
  Instrument set = twoKeysOfTwoLayers();
  set.style = kPlayersStyle;
  showInstrument(set);
  EXPECT_EQ(widget("Glide time").property("value"), 120);
  EXPECT_EQ(widget("Keep the formants").property("checked"), true);
  pane().close();
  EXPECT_EQ(widget("Glide time").property("value"), 30);
  EXPECT_EQ(widget("Keep the formants").property("checked"), false);
  EXPECT_EQ(keyboard().style(), PlayingStyle());
}

TEST_F(AtTheKeys, APreviewDoesNotSlurAKeyThatIsHeld) {
  const PulseServer server;
  Instrument set = twoKeysOfTwoLayers();
  set.style.legato = true;
  showInstrument(set);
  const int key = instrument().notes[3].placement.key;
  keyboard().play(MidiMessage::key(key + 2, 100));
  ASSERT_TRUE(comesToHold({key + 2}));
  auto& map = dynamic_cast<ui::KeyMap&>(widgetNamed(pane(), "Map of keys and velocities"));
  click(map, map.cellOf(3).center());
  EXPECT_TRUE(comesToHold({key, key + 2}));
}

TEST_F(AtTheKeys, TheLineNamesAConnectedProgramAndTheChoicesAndItsKeyEndsWithJack) {
  JackServer jack;
  std::optional<JackKeyboard> daw(std::in_place, "daw", JackKeyboard::Kind::Program);
  showKeys();
  chooseInMidiMenu({"Channels", "3", "4", "5", "4"});
  EXPECT_EQ(keyboard().channels(), 0xFFEB);
  chooseInMidiMenu({"MPE"});
  ASSERT_TRUE(
      eventually([] { return outputOf({"jack_lsp", "-A"}).find("Wavematch:in") != std::string::npos; }));
  outputOf({"jack_connect", "daw:out", "Wavematch:in"});
  EXPECT_TRUE(eventually([&] { return textOf("MIDI") == "14 channels, MPE – Jack: daw:out"; }));
  daw.reset();
  keyboard().play(MidiMessage::key(60, 100));
  ASSERT_TRUE(comesToHold({60}));
  jack.kill();
  EXPECT_TRUE(comesToHold({}));
}

TEST_F(AtTheKeys, EachPressOfTheMouseOrALetterIsLiftedOnce) {
  const PulseServer server;
  ui::PianoKeys& keys = showKeys();
  // These come while the note is still being prepared.
  typeDown(Qt::Key_A);
  QKeyEvent repeat(QEvent::KeyPress, Qt::Key_A, {}, "a", true);
  QApplication::sendEvent(&keys, &repeat);
  press(keys, frontOf(keys, 57));
  for (const int key : {59, 60, 60, 62, 60, 64}) {
    moveTo(keys, frontOf(keys, key));
  }
  EXPECT_TRUE(comesToHold({60, 64}));
  release(keys, frontOf(keys, 64));
  typeDown(Qt::Key_X);
  typeUp(Qt::Key_A);
  EXPECT_TRUE(comesToHold({}));

  for (const char* leave : {"Esc", "Ctrl+K"}) {
    keys.setFocus();
    typeDown(Qt::Key_S);
    typeDown(Qt::Key_Shift);
    EXPECT_TRUE(comesToHold({74}));
    pressKey(leave);
    EXPECT_TRUE(comesToHold({})) << leave;
  }
}

TEST_F(AtTheKeys, EachNoteThatTheMapPlaysIsLifted) {
  const PulseServer server;
  showInstrument(twoKeysOfTwoLayers());
  auto& map = dynamic_cast<ui::KeyMap&>(widgetNamed(pane(), "Map of keys and velocities"));
  for (const Index index : {0, 1, 0, 3}) {
    click(map, map.cellOf(index).center());
  }
  EXPECT_TRUE(comesToHold({instrument().notes[3].placement.key}));
  EXPECT_TRUE(comesToHold({}));
}

TEST_F(AtTheKeys, OnlyTheChosenChannelsPlayAndAnUnpluggedKeyboardLetsGo) {
  const PulseServer pulse;
  const JackServer jack(48000, true);
  std::optional<JackKeyboard> piano(std::in_place, "piano");
  ui::PianoKeys& keys = showKeys();
  chooseInMidiMenu({"Channels", "Only", "3"});
  EXPECT_EQ(textOf("MIDI"), "Channel 3 – Jack: piano:out");
  EXPECT_EQ(ui::Session().keyboard().channels(), 0b100);
  press(keys, frontOf(keys, 72));
  ASSERT_TRUE(comesToHold({72}));
  piano->send({0x90, 50, 100});
  piano->send({0xB2, 64, 127});
  piano->send({0x92, 52, 100});
  EXPECT_TRUE(comesToHold({52, 72}));
  piano.reset();
  EXPECT_TRUE(comesToHold({72}));
  release(keys, frontOf(keys, 72));
  EXPECT_TRUE(eventually([&] { return textOf("MIDI").contains("No MIDI keyboard was found"); }));
}

TEST_F(AtTheKeys, SilenceEndsAllSoundFromEitherWindow) {
  const PulseServer server;
  const auto stickKeyAndSilence = [&](const std::function<void()>& silence) {
    keyboard().play(MidiMessage::pedal(true));
    keyboard().play(MidiMessage::key(60, 127));
    ASSERT_TRUE(comesToHold({60}));
    ASSERT_TRUE(eventually([&] { return peakOf(lastHeard(server)) > 0; }));
    silence();
    EXPECT_TRUE(comesToHold({}));
    EXPECT_TRUE(eventually([&] { return peakOf(lastHeard(server)) == 0; }));
  };
  showKeys();
  choose("loop");
  choose("play");
  stickKeyAndSilence([] { pressKey("Ctrl+."); });
  stickKeyAndSilence([&] { click(widget("Silence")); });
  showInstrument(twoKeysOfTwoLayers());
  stickKeyAndSilence([] { pressKey("Ctrl+."); });
}

TEST_F(AtTheKeys, TheSliderAndAControllerMoveAHeldNoteTowardTheSecondSound) {
  const PulseServer server;
  ui::PianoKeys& keys = showKeys();
  saveInstrument(folder() / "reed.wavematch-instrument", twoKeysOfTwoLayers());
  chooseNextFile(folder() / "reed.wavematch-instrument");
  click(widget("Second sound of the keys"));
  ASSERT_TRUE(eventually([&] { return textOf("Second sound of the keys") == "reed"; }));
  // The first sound is a sine.
  const auto comesToSound = [&](bool rich) {
    return eventually([&] {
      const std::vector<float> heard = lastHeard(server);
      const double first = levelAt(heard, 44100, pitchOfKey(60));
      const double second = levelAt(heard, 44100, 2 * pitchOfKey(60));
      return first > 0.005 && (rich ? second > first / 5 : second < first / 100);
    });
  };
  press(keys, frontOf(keys, 60));
  EXPECT_TRUE(comesToSound(false));
  QWidget& slider = widget("Live morph");
  QTest::keyClick(&slider, Qt::Key_End);
  EXPECT_TRUE(comesToSound(true));
  EXPECT_EQ(textOf("Amount of the live morph"), "100 %");
  sendMidi(MidiMessage::control(1, Controller::Morph, 0));
  EXPECT_TRUE(comesToSound(false));
  EXPECT_TRUE(eventually([&] { return slider.property("value") == 0; }));
  EXPECT_EQ(textOf("Amount of the live morph"), "0 %");
  QTest::keyClick(&slider, Qt::Key_End);
  EXPECT_TRUE(comesToSound(true));
  release(keys, frontOf(keys, 60));

  click(widget("Clear the second sound"));
  EXPECT_FALSE(slider.isEnabled());
  press(keys, frontOf(keys, 60));
  EXPECT_TRUE(comesToSound(false));
  release(keys, frontOf(keys, 60));
}

TEST_F(AtTheKeys, ASecondSoundCanBeDroppedAndABrokenOneIsToldAndChangesNothing) {
  showInstrument(twoKeysOfTwoLayers());
  const auto drop = [&](const Path& path) {
    QMimeData data;
    data.setUrls({QUrl::fromLocalFile(ui::toText(path))});
    QDragEnterEvent enter({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent dropped({5, 5}, Qt::CopyAction, &data, Qt::LeftButton, {});
    QWidget* bar = widgetNamed(pane(), "Live morph").parentWidget();
    QApplication::sendEvent(bar, &enter);
    QApplication::sendEvent(bar, &dropped);
  };
  const auto shownName = [&] {
    return widgetNamed(pane(), "Second sound of the keys").property("text").toString();
  };
  saveProject(folder() / "flute.wavematch", {sineNote(880, 0.5, 1)});
  drop(folder() / "flute.wavematch");
  EXPECT_TRUE(eventually([&] { return shownName() == "flute"; }));
  writeFileAtomically(folder() / "broken.wavematch", "{");
  writeFileAtomically(folder() / "junk.wavematch-instrument", "junk");
  writeWav(folder() / "raw.wav", steadyTone(0.1, 440, {0.2}), SampleFormat::Pcm16);
  for (const auto& refusal : {std::pair("broken.wavematch", "damaged"),
                              std::pair("junk.wavematch-instrument", "instrument, or a damaged one"),
                              std::pair("raw.wav", "save it as a project")}) {
    QString error;
    answerNext("OK", &error);
    drop(folder() / refusal.first);
    EXPECT_TRUE(eventually([&] { return error.contains(refusal.first) && shownName() == "flute"; }));
    EXPECT_TRUE(error.contains(refusal.second)) << error.toStdString();
  }
  EXPECT_FALSE(pane().document().modified());
}

TEST_F(AtTheKeys, MpeByHandIsRememberedAndLetsTheFirstChannelsPedalHoldAllOthers) {
  const PulseServer server;
  click(showKeys());
  ASSERT_TRUE(eventually([&] { return session().playback().player().performer().instrument() != nullptr; }));
  chooseInMidiMenu({"MPE"});
  EXPECT_TRUE(ui::Session().keyboard().mpe());
  for (const MidiMessage message :
       {MidiMessage::pedal(true), {0x93, 60, 90}, {0x83, 60, 0}, {0x94, 64, 90}}) {
    sendMidi(message);
  }
  EXPECT_TRUE(comesToHold({60, 64}));
}

}  // namespace
}  // namespace wavematch::test
