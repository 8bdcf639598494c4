#include <gtest/gtest.h>

#include <thread>

#include "app/plugin/song_bytes.h"
#include "core/model/pitch_name.h"
#include "core/play/offline.h"
#include "core/workflow/instruments/playing.h"
#include "tests/host/format_host.h"
#include "tests/host/players_song.h"
#include "tests/plugin/sound_files.h"

namespace wavematch::test {
namespace {

using TimedMessages = std::vector<std::pair<Frames, MidiMessage>>;

class InFormat : public SoundFiles, public testing::WithParamInterface<Format> {
 protected:
  static std::unique_ptr<FormatHost> freshHost() {
    std::unique_ptr<FormatHost> fresh = hostOf(GetParam());
    // So slow a build is late in every block, and would leave partials out.
    fresh->setOffline(isSanitized());
    return fresh;
  }
  static Sound keyOn(FormatHost& on) {
    on.send(MidiMessage::key(69, 127));
    Sound sound = on.hear(0.15);
    on.send(MidiMessage::control(0, Controller::AllSoundOff));
    on.hear(0.02);
    return sound;
  }
  static std::vector<float> samplesOfKey(FormatHost& on) { return keyOn(on).on(Side::Right).samples; }

  /// In random blocks. `send(index, frame)` passes on the event that is due at `frames[index]`.
  template <typename Send>
  static Sound inBlocks(FormatHost& on, Frames longest, const std::vector<Frames>& frames, Send send) {
    constexpr Frames kLength = 20000;
    std::mt19937 random(longest);
    Signal left{{}, 48000};
    Signal right{{}, 48000};
    std::size_t next = 0;
    for (Frames done = 0, count = 0; done < kLength; done += count) {
      count = std::min<Frames>(random() % (longest + 1), kLength - done);
      for (; next < frames.size() && frames[next] < done + count; ++next) {
        send(next, frames[next] - done);
      }
      on.runBlock(count);
      std::ranges::copy(on.left(), std::back_inserter(left.samples));
      std::ranges::copy(on.right(), std::back_inserter(right.samples));
    }
    return {{left, right}};
  }
  static void expectStartOf(const Sound& wanted, const Sound& heard) {
    ASSERT_GT(peakOfSound(wanted), 0.01);
    for (const Side side : {Side::Left, Side::Right}) {
      const std::vector<float>& samples = heard.on(side).samples;
      EXPECT_LT(largestDifference(samples, std::span(wanted.on(side).samples).first(samples.size())),
                1e-4 * peakOfSound(wanted));
    }
  }
  static void expectSoundOfPlay(const TimedMessages& events, std::initializer_list<Frames> longestBlocks,
                                const Path& file, const Path& second = {}) {
    const Sound wanted = soundOfPlay(events, file, second);
    std::vector<Frames> frames(events.size());
    std::ranges::transform(events, frames.begin(), [](const auto& event) { return event.first; });
    for (const Frames longest : longestBlocks) {
      SCOPED_TRACE(longest);
      const auto fresh = freshHost();
      fresh->load(file, second);
      expectStartOf(wanted, inBlocks(*fresh, longest, frames, [&](std::size_t i, Frames frame) {
                      fresh->send(events[i].second, frame);
                    }));
    }
  }

  std::unique_ptr<FormatHost> host = freshHost();
};

INSTANTIATE_TEST_SUITE_P(Both, InFormat, testing::ValuesIn(kFormats),
                         [](const auto& given) { return nameOf(given.param); });

TEST_P(InFormat, ItGivesThePlayCommandsSoundWhateverTheBlocks) {
  saveInstrument(folder / "players", playersInstrument());
  expectSoundOfPlay(playersEvents(), {2, 300, FormatHost::kLongestBlock}, folder / "players",
                    stereoInstrument());
}

TEST_P(InFormat, ThousandsOfMessagesInABlockAllArriveOnTheirFrames) {
  std::mt19937 random(5);
  const auto below = [&](unsigned limit) { return static_cast<std::uint8_t>(random() % limit); };
  TimedMessages events;
  for (Frames frame = 0; frame < 19000; frame += 2) {
    const std::uint8_t channel = below(3);
    const unsigned kind = below(100);
    const auto on = [channel](int status) { return static_cast<std::uint8_t>(status + channel); };
    MidiMessage message{on(0xB0), below(120), below(128)};
    if (frame % 500 == 0) {
      message = {on(0x90), static_cast<std::uint8_t>(50 + below(8)),
                 static_cast<std::uint8_t>(below(2) * 90)};
    } else if (frame % 1500 == 2) {
      message.first = static_cast<std::uint8_t>(120 + frame / 1500 % 8);
    } else if (kind < 15) {
      message = {on(std::array{0xA0, 0xD0, 0xE0}.at(kind % 3)), static_cast<std::uint8_t>(50 + below(8)),
                 below(128)};
    }
    events.emplace_back(frame, message);
  }
  expectSoundOfPlay(events, {FormatHost::kLongestBlock}, sineProject("a.wavematch", 0.3),
                    sineProject("b.wavematch", 0.6));
}

TEST_P(InFormat, EachControlActsAsInPlayAndOnItsOwnFrame) {
  const Path file = stereoInstrument();
  const std::vector<std::pair<Control, double>> moves{{Control::Gain, -7},     {Control::Brightness, 9},
                                                      {Control::Vibrato, 30},  {Control::Noise, 6},
                                                      {Control::Tuning, -101}, {Control::Attack, 0.125}};
  const auto heard = [&](Frames longest, Frames spacing) {
    const auto fresh = freshHost();
    fresh->load(file);
    std::vector<Frames> frames(moves.size());
    std::ranges::generate(frames, [&, frame = Frames{0}]() mutable { return frame += spacing; });
    return inBlocks(*fresh, longest, frames, [&](std::size_t i, Frames frame) {
      fresh->automate(moves[i].first, moves[i].second, frame);
      if (i == (spacing == 0 ? moves.size() - 1 : 0)) {
        fresh->send(MidiMessage::key(55, 100), frame);
      }
    });
  };
  const PlayControls controls{
      .gain = -7, .attack = 0.125, .brightness = 9, .vibrato = 30, .noise = 6, .tuning = -101};
  expectStartOf(
      soundOfSong(readyToPlay(loadPlayable(file), 48000), {{{0, MidiMessage::key(55, 100)}}, 1}, controls),
      heard(300, 0));
  expectStartOf(heard(20, 2011), heard(FormatHost::kLongestBlock, 2011));
}

TEST_P(InFormat, ItIsInTuneAtEachRateThatItIsGivenAndDeclinesAWrongOne) {
  host->load(sineProject("a.wavematch", 0.3), sineProject("b.wavematch", 0.1));
  host->automate(Control::Morph, 1);
  for (const int rate : {22050, 96000, 44100}) {
    host->send(MidiMessage::key(40, 127));
    host->hear(0.01);
    EXPECT_FALSE(host->activate(0));
    EXPECT_FALSE(host->activate(std::nan("")));
    ASSERT_TRUE(host->activate(rate));
    EXPECT_EQ(peakOfSound(host->hear(0.01)), 0);
    const Sound sound = keyOn(*host);
    EXPECT_NEAR(centsBetween(440, analyseRecording(sound.on(Side::Left)).pitch), 0, 0.1);
    EXPECT_NEAR(peakOfSound(sound), 0.1, 0.003);
  }
}

TEST_P(InFormat, EachExportVariesItsRepeatsAlike) {
  saveInstrument(folder / "players", playersInstrument());
  host->load(folder / "players");
  const auto exported = [this] {
    host->setOffline(false);
    keyOn(*host);
    host->setOffline(true);
    return std::array{samplesOfKey(*host), samplesOfKey(*host)};
  };
  const auto first = exported();
  EXPECT_NE(first[0], first[1]);
  EXPECT_EQ(exported(), first);
}

TEST_P(InFormat, AnExportWaitsForTheMatchThatIsUnderWay) {
  const Path recording = recordedTone(folder / "tone.wav", 330);
  host->setOffline(true);
  host->restore(plugin::packSong({.engine = {.awaited = {recording}}}));
  const std::vector<float> exported = samplesOfKey(*host);
  const auto matched = freshHost();
  matched->load(recording);
  EXPECT_EQ(exported, samplesOfKey(*matched));
}

TEST_P(InFormat, TheTextOfEachValueIsReadBack) {
  std::mt19937 random(3);
  for (const plugin::Parameter& parameter : plugin::allParameters()) {
    EXPECT_EQ(host->value(parameter.control), 0) << parameter.name;
    for (const double value :
         {parameter.low, 0.0, 1e-5, uniform(random, parameter.low, parameter.high), parameter.high}) {
      const std::string text = host->textOf(parameter.control, value);
      EXPECT_EQ(host->textOf(parameter.control, host->valueOfText(parameter.control, text).value_or(1e9)),
                text);
    }
    EXPECT_EQ(host->valueOfText(parameter.control, "loud"), std::nullopt);
  }
  EXPECT_EQ(host->textOf(Control::Gain, -6.04), "-6.0 dB");
  EXPECT_EQ(host->textOf(Control::Morph, 0.25), "25 %");
  EXPECT_EQ(host->textOf(Control::Ending, 0), "As in the file");
  EXPECT_NEAR(host->valueOfText(Control::Gain, " +3,5dB").value_or(0), 3.5, 1e-9);
  EXPECT_NEAR(host->valueOfText(Control::Release, "250 ms").value_or(0), 0.25, 1e-9);
  EXPECT_EQ(host->valueOfText(Control::Legato, "on"), 2);
}

TEST_P(InFormat, ASavedSongGivesTheSameSamplesWithoutItsFiles) {
  host->load(stereoInstrument(), sineProject("b.wavematch", 0.4));
  std::mt19937 random(7);
  for (const plugin::Parameter& parameter : plugin::allParameters()) {
    host->automate(parameter.control,
                   parameter.control == Control::Channel ? 1 : parameter.valueAt(uniform(random, 0.3, 0.7)));
  }
  for (const auto& [controller, value] :
       {std::pair(Controller::RegisteredHigh, 0), std::pair(Controller::RegisteredLow, 0),
        std::pair(Controller::DataEntry, 7)}) {
    host->send(MidiMessage::control(0, controller, value));
  }
  host->hear(0.01);
  host->streamPiece = 777;
  const std::string song = host->save();
  EXPECT_NE(plugin::unpackSong(song).engine.setup.find(" 7 "), std::string::npos);
  remove_all(folder.path());

  for (const Format format : kFormats) {
    const auto reopened = hostOf(format);
    reopened->setOffline(isSanitized());
    reopened->streamPiece = 333;
    ASSERT_TRUE(reopened->restore(song + "what the host keeps after it"));
    EXPECT_EQ(reopened->save(), song);
    host->activate(48000);
    for (FormatHost* each : {host.get(), reopened.get()}) {
      each->send({0xE0, 0, 20});
    }
    const std::vector<float> heard = samplesOfKey(*reopened);
    EXPECT_GT(peakOf(heard), 1e-4);
    EXPECT_EQ(heard, samplesOfKey(*host));
    EXPECT_EQ(reopened->save(), song);
  }
  host->sendExclusive("\xF0\x7E\x7F\x09\x01\xF7");
  host->hear(0.01);
  EXPECT_EQ(plugin::unpackSong(host->save()).engine.setup, "");
}

TEST_P(InFormat, TheFirstVersionOfTheSongOpens) {
  ASSERT_TRUE(host->restore(readFile(sourceFolder() / "tests/data/plugin-state-1", 1000000)));
  const auto byHand = freshHost();
  byHand->load(sourceFolder() / "tests/data/version-2.wavematch-instrument",
               sourceFolder() / "tests/data/version-2-stereo.wavematch");
  byHand->automate(Control::Gain, -6);
  byHand->automate(Control::Morph, 0.5);
  EXPECT_EQ(samplesOfKey(*host), samplesOfKey(*byHand));
  EXPECT_EQ(plugin::unpackSong(host->save()).engine.setup,
            "15 0 - 24 24 24 24 24 24 24 24 24 24 24 24 24 24 24");
}

TEST_P(InFormat, ADamagedSongChangesNothingAndIsNotLost) {
  host->load(sineProject("a.wavematch", 0.2));
  host->automate(Control::Gain, -3);
  host->hear(0.01);
  const std::string song = host->save();
  std::mt19937 random(2);
  for (std::size_t trial = 0; trial < 120; ++trial) {
    std::string damaged = song;
    const std::size_t place = trial < 80 ? trial / 2 : random() % song.size();
    trial % 2 == 0 ? damaged.resize(place)
                   : void(damaged[place] = static_cast<char>(damaged[place] ^ (1 + random() % 255)));
    EXPECT_FALSE(host->restore(damaged)) << trial;
    ASSERT_EQ(host->save(), song) << trial;
    if (trial % 20 == 19) {
      const auto fresh = freshHost();
      EXPECT_FALSE(fresh->restore(damaged));
      EXPECT_GT(peakOfSound(keyOn(*fresh)), 0.05);
      EXPECT_EQ(fresh->save(), damaged);
      ASSERT_TRUE(fresh->restore(song));
      EXPECT_EQ(fresh->save(), song);
    }
  }
  EXPECT_NEAR(peakOfSound(keyOn(*host)), 0.2 * gainOfDecibels(-3), 1e-3);
}

TEST_P(InFormat, ASoundOfANewerReleaseIsSavedBackUnchanged) {
  const auto future = std::make_shared<const std::string>(R"({"format":"wavematch","version":99})");
  const std::string song =
      plugin::packSong({.engine = {.sounds = {{"/lost/a.wavematch", future}, {"/lost/b.wav"}}}});
  host->load(sineProject("a.wavematch", 0.2));
  EXPECT_TRUE(host->restore(song));
  host->activate(44100);
  const Sound last = keyOn(*host);
  EXPECT_NEAR(peakOfSound(last), 0.2, 1e-3);
  EXPECT_NEAR(analyseRecording(last.on(Side::Left)).pitch, 440, 0.1);
  EXPECT_EQ(host->save(), song);
}

TEST_P(InFormat, SeveralPlayOnTheirOwnThreadsWhileSongsAreOpenedMatchedAndSaved) {
  const std::array songs{
      plugin::packSong(
          {.engine = {.sounds = {{stereoInstrument()}}, .setup = "15 0 - - - - - - - - - - - - - - - -"}}),
      plugin::packSong({.engine = {.awaited = {recordedTone(folder / "tone.wav", 500, 0.2)}}}),
      plugin::packSong({.engine = {.sounds = {{sineProject("a.wavematch", 0.2)}}}})};
  const std::array hosts{freshHost(), freshHost(), freshHost()};
  {
    std::vector<std::jthread> audio;
    audio.reserve(hosts.size());
    for (const auto& each : hosts) {
      audio.emplace_back([&each](const std::stop_token& stop) {
        for (int block = 0; !stop.stop_requested(); ++block) {
          each->automate(Control::Brightness, block % 7);
          each->send(MidiMessage::key(50 + block / 2 % 4, block % 2 == 0 ? 90 : 0), 9);
          each->runBlock(64);
          std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
      });
    }
    for (const std::string& song : songs) {
      for (const auto& each : hosts) {
        EXPECT_TRUE(each->restore(song));
        EXPECT_FALSE(each->save().empty());
        each->idle();
      }
    }
  }
  for (const auto& each : hosts) {
    each->activate(48000);
    each->automate(Control::Brightness, 0);
    EXPECT_NEAR(peakOfSound(keyOn(*each)), 0.2, 1e-3);
  }
}

}  // namespace
}  // namespace wavematch::test
