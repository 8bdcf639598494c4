#include "core/io/midi/midi_file.h"

#include <gtest/gtest.h>

#include <random>

#include "core/io/bytes.h"

namespace wavematch::test {
namespace {

using namespace std::string_literals;

std::string midiFileOf(const std::vector<std::string>& tracks, std::uint16_t division = 96) {
  std::string file = "MThd\0\0\0\6\0\1"s;
  appendBytes(file, static_cast<std::uint16_t>(tracks.size()), ByteOrder::Big);
  appendBytes(file, division, ByteOrder::Big);
  for (const std::string& track : tracks) {
    file += "Junk\0\0\0\1xMTrk"s;
    appendBytes(file, static_cast<std::uint32_t>(track.size()), ByteOrder::Big);
    file += track;
  }
  return file;
}

std::string twoTracks() {
  // A long text and a system message, running status, and a tempo that doubles after a beat.
  return midiFileOf({"\0\xFF\1\x81\x48"s + std::string(200, 't') +
                         "\0\xF0\3\x7E\1\xF7\0\x91\x3C\x40\x81\x40\x3C\0\0\xD1\x20\x60\xFF\x2F\0"s,
                     "\x60\xFF\x51\3\x03\xD0\x90"s});
}

TEST(MidiFile, TracksAreMergedUnderTheTempo) {
  const Song song = parseSong(twoTracks());
  ASSERT_EQ(song.events.size(), 3);
  EXPECT_EQ(song.events[0].message, (MidiMessage{0x91, 60, 64}));
  EXPECT_EQ(song.events[1].message, (MidiMessage{0x91, 60, 0}));
  EXPECT_EQ(song.events[2].message.first, 32);
  EXPECT_NEAR(song.events[1].time, 0.75, 1e-9);
  EXPECT_NEAR(song.duration, 1, 1e-9);
  // 25 frames of 40 ticks.
  EXPECT_NEAR(parseSong(midiFileOf({"\x64\x90\x3C\x40"s}, 0xE728)).events.at(0).time, 0.1, 1e-9);
}

TEST(MidiFile, AnyCutIsRefusedAndNoChangedByteCrashes) {
  const std::string file = twoTracks();
  for (std::size_t i = 0; i < file.size(); ++i) {
    EXPECT_THROW(parseSong(file.substr(0, i)), std::invalid_argument) << i;
    for (const char byte : {'\0', '\x7F', '\x80', '\xF0', '\xFF'}) {
      failureOf("a.mid", [&] { EXPECT_GE(parseSong(std::string(file).replace(i, 1, 1, byte)).duration, 0); });
    }
  }
}

/// At the usual tempo, a second has 192 ticks.
std::string afterTicks(std::uint32_t ticks, const std::string& event) {
  std::string bytes;
  for (const unsigned shift : {21U, 14U, 7U}) {
    bytes += static_cast<char>(0x80U | ticks >> shift);
  }
  return bytes + static_cast<char>(ticks & 0x7FU) + event;
}

TEST(MidiFile, EventsOfOneTickKeepTheOrderOfTracksAndThenOfTheFile) {
  std::mt19937 random(3);
  std::vector<std::string> tracks(11);
  std::vector<std::array<int, 3>> wanted;
  for (int track = 0; track < std::ssize(tracks); ++track) {
    int tick = 0;
    for (int i = 0; i < 100; ++i) {
      const auto wait = static_cast<int>(random() % 3);
      tick += wait;
      tracks[track] += afterTicks(wait, {static_cast<char>(0x90 + track), static_cast<char>(i), 1});
      wanted.push_back({tick, track, i});
    }
  }
  std::ranges::sort(wanted);
  const Song song = parseSong(midiFileOf(tracks));
  std::vector<std::array<int, 3>> read(song.events.size());
  std::ranges::transform(song.events, read.begin(), [](const MidiEvent& event) {
    return std::array<int, 3>{static_cast<int>(std::lround(192 * event.time)), event.message.channel(),
                              event.message.first};
  });
  EXPECT_EQ(read, wanted);
}

TEST(MidiFile, AnyNumberOfTemposAddsUp) {
  std::string tempos;
  for (int i = 0; i < 15'000; ++i) {
    tempos += "\0\xFF\x51\3\x03\xA9\x80\1\xFF\x51\3\x07\x53\0\1\xFF\1\0"s;  // 2.5 ms a tick, then 5 ms.
  }
  EXPECT_NEAR(parseSong(midiFileOf({afterTicks(30'000, "\x90\x3C\x40"), tempos})).events.at(0).time, 112.5,
              1e-6);
}

TEST(MidiFile, TheResetsOfThreeStandardsAreRead) {
  for (const std::string& body :
       {"\x7E\x7F\x09\x01\xF7"s, "\x41\x10\x42\x12\x40\0\x7F\0\x41\xF7"s, "\x43\x10\x4C\0\0\x7E\0\xF7"s}) {
    const Song song = parseSong(midiFileOf({"\x60\xF0"s + static_cast<char>(body.size()) + body}));
    ASSERT_EQ(song.events.size(), 1);
    EXPECT_EQ(song.events[0].message, MidiMessage::systemReset());
    EXPECT_NEAR(song.events[0].time, 0.5, 1e-9);
  }
}

TEST(MidiFile, AClosingRestStaysButWhatLiesFarBeyondTheMusicDoesNot) {
  const std::string press = "\0\x90\x3C\x40"s;
  const std::string note = press + afterTicks(192, "\x80\x3C\0"s);
  const auto after = [](std::uint32_t seconds, const std::string& event = "\xFF\x2F\0"s) {
    return afterTicks(192 * seconds, event);
  };
  for (const auto& [tracks, duration] : std::vector<std::pair<std::vector<std::string>, Seconds>>{
           {{note + after(8)}, 9},
           {{note + after(1500)}, 1},
           {{note + after(2), after(1'000'000, "\xFF\1\1t") + after(1'000'000)}, 3},
           {{note + after(4000, "\xB0\7\0"s)}, 1},
           {{"\0\xB0\x40\x7F"s + note + after(100, "\xB0\x40\0"s) + after(4000)}, 101},
           {{note + after(100, "\x90\x3C\x40") + after(100, "\x80\x3C\0"s)}, 201},
           {{press + after(4000)}, 30}}) {
    EXPECT_NEAR(parseSong(midiFileOf(tracks)).duration, duration, 1e-9);
  }
  EXPECT_THROW(parseSong(midiFileOf({note + after(4000, "\x90\x3C\x40")})), std::invalid_argument);
}

}  // namespace
}  // namespace wavematch::test
