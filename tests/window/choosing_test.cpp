#include <gtest/gtest.h>

#include <fstream>
#include <thread>

#include "app/plugin/song_bytes.h"
#include "app/plugin_window/layout.h"
#include "core/io/audio/wav_writer.h"
#include "core/model/pitch_name.h"
#include "tests/support/sounds.h"
#include "tests/window/hosted_window.h"

namespace wavematch::test {
namespace {

using plugin::SoundSlot;
using plugin::gui::colours::kRed;
using plugin::gui::layout::fileRow;
using plugin::gui::layout::kChoose;
using plugin::gui::layout::kRightAnswer;
using plugin::gui::layout::kTypePath;
namespace places = plugin::gui::layout;

class WindowChooser : public testing::Test {
 protected:
  /// Its second harmonic is `second` times its first.
  Path writeTone(const Path& name, int key, double second) {
    const Path path = desktop.home() / name;
    makeFolder(path.parent_path());
    writeWav(path, steadyTone(0.4, pitchOfKey(key), {0.3, 0.3 * second}, 16000), SampleFormat::Pcm16);
    return path;
  }

  Path writeProject(const Path& name) {
    const Path path = desktop.home() / name;
    makeFolder(path.parent_path());
    std::filesystem::copy_file(sourceFolder() / "examples/reed.wavematch", path);
    return path;
  }

  plugin::StoredSound inSong(SoundSlot slot = SoundSlot::First) {
    return plugin::unpackSong(window.host().save()).engine.sounds[slot];
  }

  bool comesToHold(const Path& file, SoundSlot slot = SoundSlot::First) {
    return window.eventually(
        [&] { return inSong(slot).file == file && (file.empty() || inSong(slot).text); });
  }

  double secondHarmonicOf(int key) {
    window.host().hear(0.5);
    window.host().send(MidiMessage::key(key, 100));
    const Signal heard = window.host().hear(0.3).on(Side::Left);
    window.host().send(MidiMessage::key(key, 0));
    return levelAt(heard.samples, heard.sampleRate, 2 * pitchOfKey(key)) /
           levelAt(heard.samples, heard.sampleRate, pitchOfKey(key));
  }

  /// A slow one, by a hand that slips.
  void doubleClick(Point point) {
    window.moveTo(point);
    desktop.setButton(1, true);
    desktop.setButton(1, false);
    desktop.serve();
    std::this_thread::sleep_for(std::chrono::milliseconds(420));
    desktop.moveMouse({point.x + 5, point.y + 2});
    desktop.setButton(1, true);
    desktop.setButton(1, false);
    window.settle();
  }

  void startTyping() {
    window.click(kChoose);
    window.click(kTypePath);
    ASSERT_TRUE(window.eventually([&] { return desktop.focus() != window.parent(); }));
  }

  XDesktop desktop;
  HostedWindow window{desktop};
};

TEST_F(WindowChooser, PlaysARecording) {
  const Path tone = writeTone("tone.wav", 57, 0.25);
  window.click(kChoose);
  window.click(fileRow(0));
  ASSERT_TRUE(comesToHold(tone));
  EXPECT_NEAR(secondHarmonicOf(57), 0.25, 0.02);
}

TEST_F(WindowChooser, OpensOneEditorForTwoClicksAndReloadsWhatItSaved) {
  const Path project = writeProject("a.wavematch");
  const Path editor = desktop.home() / "editor";
  std::ofstream(editor) << "#!/bin/sh\necho >>\"$1\"\n";
  permissions(editor, std::filesystem::perms::owner_all);
  ::setenv("WAVEMATCH_EDITOR", editor.c_str(), 1);
  window.host().load(project);
  const std::size_t size = file_size(project);
  window.settle();
  for (int click = 0; click < 2; ++click) {
    window.click(places::kOpenInEditor);
    ASSERT_TRUE(window.eventually([&] { return file_size(project) > size; }));
  }
  window.click(places::kReload);
  EXPECT_TRUE(window.eventually([&] { return inSong().text->size() > size; }));
  EXPECT_EQ(inSong().text->size(), size + 1);
}

TEST_F(WindowChooser, PlaysAFolder) {
  writeTone("set/A3.wav", 57, 0.25);
  writeTone("set/A4.wav", 69, 0.75);
  window.click(kChoose);
  window.click(fileRow(0));
  window.click(kRightAnswer);
  ASSERT_TRUE(comesToHold(desktop.home() / "set"));
  EXPECT_NEAR(secondHarmonicOf(57), 0.25, 0.03);
  EXPECT_NEAR(secondHarmonicOf(69), 0.75, 0.05);
}

TEST_F(WindowChooser, ShowsThatAFileIsBadAndKeepsTheSound) {
  const double before = secondHarmonicOf(69);
  std::ofstream(desktop.home() / "bad.wav") << "no sound";
  window.click(kChoose);
  window.click(fileRow(0));
  ASSERT_TRUE(window.eventually([&] { return window.shows(kRed, places::kFailure); }));
  EXPECT_NEAR(secondHarmonicOf(69), before, 0.01);
  window.click(places::kFailureDetails);
  EXPECT_TRUE(window.eventually([&] { return window.shows(kRed, places::kMessages.row(0, 30)); }));
  window.click(kRightAnswer);
  window.click(places::kDismissFailure);
  EXPECT_TRUE(window.eventually([&] { return !window.shows(kRed, places::kFailure); }));
}

TEST_F(WindowChooser, ScrollsInNaturalOrderAndGoesBackToTheBuiltInSound) {
  for (int number = 1; number <= 30; ++number) {
    writeProject("take " + std::to_string(number) + ".wavematch");
  }
  window.click(kChoose);
  window.scroll(places::kFiles.centre(), -3);
  window.click(fileRow(1));
  ASSERT_TRUE(comesToHold(desktop.home() / "take 11.wavematch"));
  window.click(kChoose);
  const Box bar = places::scrollBarOf(places::kFiles);
  window.drag({bar.centre().x, bar.y + 5}, {bar.centre().x, bar.bottom()});
  window.click(fileRow(places::kFileRows - 1));
  ASSERT_TRUE(comesToHold(desktop.home() / "take 30.wavematch"));
  window.click(kChoose);
  window.click(places::kNoFile);
  EXPECT_TRUE(comesToHold({}));
}

TEST_F(WindowChooser, ADoubleClickOpensOneFolderAndTheNextChoiceStartsThere) {
  const Path outer = writeProject("a/outer.wavematch");
  writeProject("a/b/inner.wavematch");
  window.click(kChoose);
  window.moveTo(fileRow(0).centre());
  for (const bool down : {true, false, true, false}) {
    desktop.setButton(1, down);
  }
  window.click(fileRow(1));
  ASSERT_TRUE(comesToHold(outer));
  window.click(places::kChooseSecond);
  window.click(fileRow(1));
  ASSERT_TRUE(comesToHold(outer, SoundSlot::Second));
  window.click(places::kRemoveSecond);
  EXPECT_TRUE(comesToHold({}, SoundSlot::Second));
  EXPECT_EQ(inSong().file, outer);
}

TEST_F(WindowChooser, TheRestOfADoubleClickFallsOnNothing) {
  for (int number = 1; number <= places::kFileRows; ++number) {
    writeProject("a/b/" + std::to_string(number) + ".wavematch");
  }
  const Path set = desktop.home() / "a/b";
  window.click(kChoose);
  doubleClick(fileRow(0).centre());
  window.click(Point{fileRow(0).x + 20, fileRow(0).centre().y});
  doubleClick(places::kUp.centre());
  doubleClick(fileRow(0).centre());
  // A switch lies under the last row, and Silence under the right answer.
  doubleClick(
      {places::boxOf(plugin::Control::Mpe).right() - 25, fileRow(places::kFileRows - 1).centre().y + 4});
  ASSERT_TRUE(comesToHold(set / "12.wavematch"));
  window.click(kChoose);
  doubleClick(places::boxOf(plugin::Control::Silence).centre());
  ASSERT_TRUE(comesToHold(set));
  EXPECT_TRUE(window.edits().empty());
}

TEST_F(WindowChooser, ShowsRemarksCalmlyAndBesideTheSound) {
  writeTone("set/A3.wav", 57, 0.25);
  std::ofstream(desktop.home() / "set/bad.wav") << "no sound";
  const Box icon = places::kRemarks.column(0, 24);
  const auto hasRemark = [&] { return window.shows(plugin::gui::colours::kBlue, icon); };
  window.click(kChoose);
  window.click(fileRow(0));
  window.click(kRightAnswer);
  ASSERT_TRUE(comesToHold(desktop.home() / "set"));
  window.moveTo(places::kOpenInEditor.centre());
  ASSERT_TRUE(window.eventually(hasRemark));
  window.click(places::kRemarkDetails);
  ASSERT_TRUE(window.eventually([&] { return !hasRemark(); }));
  window.click(Point{kRightAnswer.right() - 10, kRightAnswer.centre().y});
  ASSERT_TRUE(window.eventually(hasRemark));
  const std::vector<std::uint32_t> sound = window.pixels(places::kDisplay);
  window.click(places::kDismissRemarks);
  ASSERT_TRUE(window.eventually([&] { return !hasRemark(); }));
  EXPECT_TRUE(window.pixels(places::kDisplay) == sound);
}

TEST_F(WindowChooser, HasTheKeyboardOnlyWhileAPathIsTyped) {
  const Path project = writeProject("a b.wavematch");
  window.click(places::kDisplay);
  window.type("space");
  EXPECT_EQ(desktop.keysReceived(), 1);
  startTyping();
  window.type("End a space x BackSpace b period w a v e m a t c h Return");
  ASSERT_TRUE(comesToHold(project));
  EXPECT_EQ(desktop.keysReceived(), 1);
  ASSERT_TRUE(window.eventually([&] { return desktop.focus() == window.parent(); }));
  window.type("space");
  EXPECT_EQ(desktop.keysReceived(), 2);

  startTyping();
  window.host().closeWindow();
  EXPECT_EQ(desktop.focus(), window.parent());
}

TEST_F(WindowChooser, TakesAPastedPath) {
  const Path project = writeProject("deep/é.wavematch");
  desktop.copy(project.string() + "\n");
  startTyping();
  window.click(places::kPaste);
  const plugin::gui::Colour selection{0x2F7BB8};
  ASSERT_TRUE(window.eventually([&] { return !window.shows(selection, places::kPathBar.inset(8, 8)); }));
  window.click(places::kGo);
  EXPECT_TRUE(comesToHold(project));
}

TEST_F(WindowChooser, TakesDroppedFiles) {
  const Path project = writeProject("a b.wavematch");
  const std::string uri = "file://" + desktop.home().string() + "/a%20b.wavematch\r\n";
  window.drop(uri, places::kMorphCard.centre());
  ASSERT_TRUE(comesToHold(project, SoundSlot::Second));
  EXPECT_EQ(inSong().file, Path());
  window.drop(uri, places::kDisplay.centre());
  EXPECT_TRUE(comesToHold(project));
}

}  // namespace
}  // namespace wavematch::test
