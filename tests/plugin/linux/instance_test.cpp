#include "app/plugin/instance.h"

#include <gtest/gtest.h>

#include <thread>

#include "app/plugin/song_bytes.h"
#include "core/model/pitch_name.h"
#include "tests/host/players_song.h"
#include "tests/plugin/linux/hosted.h"

namespace wavematch::test {
namespace {

using plugin::Control;
using plugin::SlotStatus;
using plugin::SoundSlot;

class CountingLink : public plugin::HostLink {
 public:
  void beginEdit(Control /*control*/) override {}
  void edit(Control /*control*/, double /*value*/) override {}
  void endEdit(Control /*control*/) override {}
  void songChanged() override { ++changes; }
  void wake() override {}

  std::atomic<int> changes = 0;
};

/// An instance as its window sees it.
class Windowed : public SoundFiles {
 protected:
  Windowed() { instance->activate(48000); }

  SlotStatus settled(SoundSlot slot = SoundSlot::First) const {
    while (instance->status(slot).loading) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return instance->status(slot);
  }
  SlotStatus chosen(const Path& file, SoundSlot slot = SoundSlot::First) const {
    instance->choose(slot, file);
    return settled(slot);
  }
  Signal hear(Seconds duration) const {
    Signal sound{std::vector<float>(std::lround(duration * 48000)), 48000};
    instance->run({sound.samples, {}, std::ssize(sound.samples)}, !instance->status(SoundSlot::First).loading,
                  [](BlockCursor& /*cursor*/) {});
    return sound;
  }
  Signal hearKey(int key = 69) const {
    instance->reset();
    instance->playKey(key, 127);
    return hear(0.25);
  }
  void reopen() {
    const std::string song = instance->save();
    instance = std::make_unique<plugin::Instance>(link);
    ASSERT_TRUE(instance->restore(song));
    instance->activate(48000);
  }
  /// It takes long enough to match that a test can get in between.
  Path slowFolder() {
    makeFolder(folder / "slow");
    writeWav(folder / "slow/0.wav", mixed(steadyTone(6, 110, sawLevels(60)), whiteNoise(6, 0.01)),
             SampleFormat::Float);
    for (int copy = 1; copy < 200; ++copy) {
      create_hard_link(folder / "slow/0.wav", folder / "slow" / (std::to_string(copy) + ".wav"));
    }
    return folder / "slow";
  }

  CountingLink link;
  std::unique_ptr<plugin::Instance> instance = std::make_unique<plugin::Instance>(link);
};

TEST_F(Windowed, ARecordingIsMatchedPlayedAndKept) {
  const Path recording = recordedTone(folder / "tone.wav", 330);
  const SlotStatus status = chosen(recording);
  EXPECT_EQ(status.file, recording);
  EXPECT_EQ(status.failure, "");
  ASSERT_TRUE(status.sound);
  EXPECT_NEAR(status.sound->pitch, 330, 1);
  EXPECT_NEAR(status.sound->wave.at(700).high, 0.3, 0.3);
  EXPECT_GT(link.changes, 0);
  const Signal heard = hearKey();
  EXPECT_NEAR(centsBetween(440, analyseRecording(heard).pitch), 0, 5);
  EXPECT_EQ(instance->heldKeys(), KeySet().set(69));
  remove(recording);
  reopen();
  EXPECT_EQ(hearKey().samples, heard.samples);
  instance->reload(SoundSlot::First);
  EXPECT_NE(settled().failure.find("tone.wav"), std::string::npos);
  EXPECT_EQ(hearKey().samples, heard.samples);
}

TEST_F(Windowed, AFolderBecomesAnInstrumentAndWhatIsLeftOutIsSaid) {
  makeFolder(folder / "set");
  recordedTone(folder / "set/low.wav", pitchOfKey(60));
  recordedTone(folder / "set/high.wav", pitchOfKey(67));
  writeFileAtomically(folder / "set/broken.wav", "no sound");
  const SlotStatus status = chosen(folder / "set/", SoundSlot::Second);
  EXPECT_EQ(status.file, folder / "set");
  ASSERT_TRUE(status.sound);
  ASSERT_EQ(status.sound->zones.size(), 2);
  EXPECT_EQ(status.sound->zones.back().key, 67);
  ASSERT_EQ(status.remarks.size(), 1);
  EXPECT_NE(status.remarks.front().find("broken.wav"), std::string::npos);
  EXPECT_FALSE(chosen("", SoundSlot::Second).sound);
}

TEST_F(Windowed, ADrumPlaysThoughItHasNoPitch) {
  writeWav(folder / "snare.wav",
           shaped(whiteNoise(0.3, 0.2), [](Seconds time) { return std::exp(-20 * time); }),
           SampleFormat::Float);
  const SlotStatus status = chosen(folder / "snare.wav");
  EXPECT_EQ(status.failure, "");
  ASSERT_TRUE(status.sound);
  const Signal heard = hearKey(status.sound->zones.front().key);
  EXPECT_GT(powerBetween(heard, 4000, 16000), 0.5 * powerBetween(heard, 0, 24000));
  // It dies away by 20 nepers a second.
  const auto samples = std::span(heard.samples);
  EXPECT_NEAR(std::log(energyOf(samples.subspan(2400, 2400)) / energyOf(samples.subspan(7200, 2400))) / 2, 2,
              0.3);
}

TEST_F(Windowed, AShortRecordingStaysWholeAndALongOneIsSaidToBeCut) {
  const auto twoNotes = [this](Seconds each) {
    writeWav(folder / "two.wav",
             signalOf(2 * each,
                      [each](Seconds time) {
                        const Seconds within = std::fmod(time, each);
                        return 0.3 * std::sin(kTwoPi * (time < each ? 220 : 330) * within) *
                               std::exp(-8 * within / each);
                      }),
             SampleFormat::Float);
    return chosen(folder / "two.wav");
  };
  const SlotStatus cut = twoNotes(1.2);
  ASSERT_TRUE(cut.sound);
  EXPECT_EQ(cut.sound->notes, 2);
  EXPECT_NE(cut.remarks.at(0).find("cut into 2 notes"), std::string::npos);
  const SlotStatus whole = twoNotes(0.5);
  EXPECT_EQ(whole.sound->notes, 1);
  EXPECT_NEAR(whole.sound->duration, 1, 0.01);
}

TEST_F(Windowed, AWrongFileIsNamedAndTheLastSoundStays) {
  const Path good = chosen(sineProject("a.wavematch", 0.2)).file;
  const std::string song = instance->save();
  writeFileAtomically(folder / "cut.wav",
                      readFile(recordedTone(folder / "whole.wav", 300), 1000000).substr(0, 30));
  writeFileAtomically(folder / "cut.wavematch", readFile(good, 1000000).substr(0, 50));
  writeWav(folder / "silent.wav", Signal{std::vector<float>(9000), 44100}, SampleFormat::Float);
  makeFolder(folder / "nothing");
  for (const Path& wrong : {folder / "cut.wav", folder / "cut.wavematch", folder / "silent.wav",
                            folder / "nothing", folder / "lost", Path("/dev/zero")}) {
    const SlotStatus status = chosen(wrong);
    EXPECT_TRUE(status.failure.starts_with(wrong.string() + ": ")) << status.failure;
    EXPECT_EQ(status.file, good);
    EXPECT_EQ(instance->save(), song);
  }
  EXPECT_NEAR(peakOf(hearKey().samples), 0.2, 1e-3);
  EXPECT_EQ(chosen(good).failure, "");
}

TEST_F(Windowed, AMatchGivesWayToCancelToAnotherFileAndToTheEndOfThePlugIn) {
  const Path slow = slowFolder();
  const Path good = chosen(sineProject("a.wavematch", 0.2)).file;
  const std::string song = instance->save();
  instance->choose(SoundSlot::First, slow);
  EXPECT_EQ(instance->status(SoundSlot::First).loading.value_or(plugin::LoadProgress()).file, slow);
  EXPECT_TRUE(chosen(good, SoundSlot::Second).sound);
  EXPECT_NEAR(peakOf(hearKey().samples), 0.2, 1e-3);
  chosen("", SoundSlot::Second);
  const int changes = link.changes;
  instance->cancel(SoundSlot::First);
  EXPECT_GT(link.changes, changes);
  EXPECT_EQ(instance->save(), song);

  instance->choose(SoundSlot::First, slow);
  EXPECT_EQ(chosen(sineProject("b.wavematch", 0.4)).failure, "");
  EXPECT_NEAR(peakOf(hearKey().samples), 0.4, 1e-3);
  instance->choose(SoundSlot::First, slow);
  ASSERT_TRUE(instance->restore(song));
  EXPECT_EQ(settled().file, good);
  instance->choose(SoundSlot::Second, slow);
}

TEST_F(Windowed, ASongThatIsSavedDuringAMatchGoesOnWithItWhenItOpens) {
  const Path slow = slowFolder();
  instance->choose(SoundSlot::First, slow);
  const std::string song = instance->save();
  instance.reset();
  remove_all(slow);
  makeFolder(slow);
  recordedTone(slow / "tone.wav", 330);
  instance = std::make_unique<plugin::Instance>(link);
  ASSERT_TRUE(instance->restore(song));
  EXPECT_EQ(settled().file, slow);
  EXPECT_EQ(plugin::unpackSong(instance->save()).engine.awaited.first, Path());
}

/// The editor is a script, which notes the file that it was given.
class WithEditor : public Windowed {
 protected:
  WithEditor() {
    writeFileAtomically(folder / "editor",
                        "#!/bin/sh\nprintf %s \"$1\" >\"$0.draft\" && mv \"$0.draft\" \"$0.given\"\n");
    permissions(folder / "editor", std::filesystem::perms::owner_all);
    ::setenv("WAVEMATCH_EDITOR", (folder / "editor").c_str(), 1);
    ::setenv("XDG_DATA_HOME", (folder / "data").c_str(), 1);
  }
  Path opened() const {
    remove(folder / "editor.given");
    instance->openInEditor(SoundSlot::First);
    if (std::string failure = settled().failure; !failure.empty()) {
      return failure;
    }
    while (!exists(folder / "editor.given")) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return readFile(folder / "editor.given", 10000);
  }

  Path sounds = folder / "data/wavematch/sounds";
};

TEST_F(WithEditor, AProjectOpensWhereItIsAndReloadPlaysWhatWasSaved) {
  const Path file = chosen(sineProject("-$(a) é;.wavematch", 0.2)).file;
  EXPECT_EQ(opened(), file);
  EXPECT_TRUE(settled().remarks.empty());
  saveProject(file, {sineNote(300, 0.4, 1)});
  EXPECT_EQ(opened(), file);
  EXPECT_EQ(settled().remarks.size(), 1);
  EXPECT_NEAR(peakOf(hearKey().samples), 0.2, 1e-3);
  instance->reload(SoundSlot::First);
  settled();
  EXPECT_NEAR(peakOf(hearKey().samples), 0.4, 1e-3);
}

TEST_F(WithEditor, ASoundWithNoFileOfItsOwnGetsOneAndReplacesNone) {
  EXPECT_EQ(opened(), sounds / "Reed.wavematch");
  remove(chosen(sineProject("Reed.wavematch", 0.2)).file);
  EXPECT_EQ(opened(), sounds / "Reed 2.wavematch");
  EXPECT_NEAR(peakOf(hearKey().samples), 0.2, 1e-3);

  const Path recording = chosen(recordedTone(folder / "tone.wav", 330)).file;
  const Signal matched = hearKey();
  const Path copy = sounds / "tone.wavematch-instrument";
  EXPECT_EQ(opened(), copy);
  EXPECT_EQ(settled().file, copy);
  EXPECT_LT(largestDifference(hearKey().samples, matched.samples), 1e-4);
  EXPECT_EQ(recordingsOf(loadInstrument(copy)), std::vector{recording});
  EXPECT_EQ(opened(), copy);
  EXPECT_TRUE(settled().remarks.empty());
  reopen();
  saveInstrument(copy, twoKeysOfTwoLayers());
  EXPECT_EQ(opened(), copy);
  EXPECT_NE(settled().remarks.at(0).find("differs from the song's copy"), std::string::npos);
}

TEST_F(WithEditor, AnEditorThatCannotStartIsNamed) {
  chosen(sineProject("a.wavematch", 0.2));
  remove(folder / "editor");
  EXPECT_TRUE(opened().string().starts_with((folder / "editor: it cannot be started").string()));
}

TEST_F(Windowed, ADamagedSongIsToldOfAndKeptUntilAFileIsChosen) {
  EXPECT_FALSE(instance->restore("Wavematch plug-in\n\2....."));
  EXPECT_NE(settled().failure.find("newer Wavematch"), std::string::npos);
  EXPECT_EQ(instance->save(), "Wavematch plug-in\n\2.....");
  instance->choose(SoundSlot::First, slowFolder());
  EXPECT_EQ(plugin::unpackSong(instance->save()).engine.awaited.first, folder / "slow");
  chosen(folder / "lost");
  EXPECT_EQ(instance->save(), "Wavematch plug-in\n\2.....");
  EXPECT_EQ(chosen(sineProject("a.wavematch", 0.2)).failure, "");
  EXPECT_EQ(plugin::unpackSong(instance->save()).engine.sounds.first.file, folder / "a.wavematch");

  chosen("");
  EXPECT_FALSE(instance->restore("damaged"));
  chosen("");
  EXPECT_NO_THROW(plugin::unpackSong(instance->save()));
}

TEST_F(Windowed, AnEmptyBlockBeforeItIsActiveChangesNoSound) {
  const std::string song = plugin::packSong({.engine = {.sounds = {{stereoInstrument()}}}});
  std::vector<std::vector<float>> heard;
  for (const bool early : {false, true}) {
    plugin::Instance fresh(link);
    const auto play = [&fresh](std::span<float> samples) {
      fresh.run({samples, {}, std::ssize(samples)}, false, [](BlockCursor& /*cursor*/) {});
    };
    if (early) {
      play({});
    }
    fresh.restore(song);
    fresh.activate(48000);
    fresh.playKey(55, 100);
    play(heard.emplace_back(4000));
  }
  EXPECT_GT(peakOf(heard.front()), 0.01);
  EXPECT_EQ(heard.front(), heard.back());
}

}  // namespace
}  // namespace wavematch::test
