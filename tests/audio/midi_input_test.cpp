#include "core/device/midi_input.h"

#include <gtest/gtest.h>

#include <csignal>
#include <random>
#include <set>

#include "tests/support/linux/jack_keyboard.h"
#include "tests/support/linux/sound_server.h"

namespace wavematch::test {
namespace {

using Messages = std::vector<MidiMessage>;
using Keys = std::multiset<int>;

/// The keys that a performer, which counts presses, would hold after these messages.
Keys keysDownAfter(const Messages& messages) {
  std::multiset<std::pair<int, int>> down;
  for (const MidiMessage& message : messages) {
    const std::pair<int, int> key(message.channel(), message.first);
    if (message.isPress()) {
      down.insert(key);
    } else if (message.isLift()) {
      down.extract(key);
    } else if (message.sets(Controller::AllNotesOff)) {
      std::erase_if(down, [&](const auto& each) { return each.first == message.channel(); });
    }
  }
  Keys keys;
  for (const auto& [channel, key] : down) {
    keys.insert(key);
  }
  return keys;
}

class Merging : public testing::Test {
 protected:
  Messages heard;
  MidiMerger merger{[this](MidiMessage message) { heard.push_back(message); }};
  MidiMerger::Sender keyboard{.isKeyboard = true};
  MidiMerger::Sender program;
};

TEST_F(Merging, ASenderThatGoesEndsItsKeysAndControllersOnlyOnItsOwnChannels) {
  merger.pass(keyboard, {0x92, 60, 90});
  merger.pass(keyboard, MidiMessage::control(2, Controller::Breath, 0));
  merger.pass(program, MidiMessage::pedal(true));
  heard.clear();
  merger.end(keyboard);
  merger.end(keyboard);
  EXPECT_EQ(heard, (Messages{MidiMessage::allNotesOff(2), MidiMessage::control(2, Controller::Reset)}));
}

TEST_F(Merging, OnlyAKeyboardsRepeatedPressNeedsNoLiftOfItsOwn) {
  for (const int velocity : {90, 70, 80, 0}) {
    merger.pass(keyboard, MidiMessage::key(60, velocity));
    merger.pass(program, MidiMessage::key(62, velocity));
  }
  EXPECT_EQ(std::ranges::count_if(heard, &MidiMessage::isPress), 6);
  EXPECT_EQ(keysDownAfter(heard), (Keys{62, 62}));
}

TEST_F(Merging, AChannelThatIsSwitchedOffOnlyLetsGoOfWhatItHeld) {
  merger.pass(keyboard, MidiMessage::key(60, 90));
  merger.setChannels(0b10);
  merger.pass(keyboard, MidiMessage::key(61, 90));
  merger.pass(keyboard, {0x91, 62, 90});
  merger.pass(keyboard, MidiMessage::key(60, 0));
  merger.pass(keyboard, MidiMessage::pedal(false));
  merger.pass(program, MidiMessage::control(0, Controller::Volume, 0));
  EXPECT_EQ(keysDownAfter(heard), Keys{62});
  EXPECT_EQ(heard.back(), MidiMessage::pedal(false));
}

TEST_F(Merging, WhateverASenderPlayedItsEndLeavesJustTheKeysOfTheOther) {
  std::mt19937 random(34);
  const auto anyMessage = [&] {
    return MidiMessage{static_cast<std::uint8_t>(0x90 + random() % 3),
                       static_cast<std::uint8_t>(60 + random() % 4),
                       static_cast<std::uint8_t>(random() % 2 * 100)};
  };
  for (int round = 0; round < 200; ++round) {
    Messages ofProgram;
    for (int i = 0; i < round % 20; ++i) {
      merger.pass(keyboard, anyMessage());
      merger.pass(program, ofProgram.emplace_back(anyMessage()));
    }
    merger.end(keyboard);
    ASSERT_EQ(keysDownAfter(heard), keysDownAfter(ofProgram)) << round;
    merger.end(program);
    ASSERT_EQ(keysDownAfter(std::exchange(heard, {})), Keys()) << round;
  }
}

TEST(BestMidiSource, IsTheWantedOneAtAnyAddressOrElseAKeyboard) {
  const MidiSource through{"ALSA: Midi Through:Port-0 14:0"};
  const MidiSource daw{"Jack: ardour:out"};
  const MidiSource pads{"ALSA: Pads:MIDI 1 20:0", true};
  const MidiSource piano{"ALSA: Piano:MIDI 1 24:0", true};
  const MidiSource twin{"ALSA: Piano:MIDI 1 28:0", true};
  const std::vector all{daw, through, pads, piano, twin};
  EXPECT_EQ(bestMidiSource({}, "", ""), "");
  EXPECT_EQ(bestMidiSource({daw, through}, "", daw.name), "");
  EXPECT_EQ(bestMidiSource(all, "", ""), pads.name);
  EXPECT_EQ(bestMidiSource(all, "", piano.name), piano.name);
  EXPECT_EQ(bestMidiSource(all, "ALSA: Gone 32:0", ""), pads.name);
  EXPECT_EQ(bestMidiSource(all, daw.name, pads.name), daw.name);
  EXPECT_EQ(bestMidiSource(all, twin.name, piano.name), twin.name);
  EXPECT_EQ(bestMidiSource(all, "ALSA: Piano:MIDI 1 20:0", pads.name), piano.name);
}

class JackMidi : public testing::Test {
 protected:
  Messages heard() {
    const std::scoped_lock held(mutex_);
    return heard_;
  }
  bool comesTo(const std::function<bool()>& condition) {
    return waitUntil([&] {
      midi.poll();
      return condition();
    });
  }
  bool holds(const Keys& keys) {
    return comesTo([&] { return keysDownAfter(heard()) == keys; });
  }
  bool listensTo(const std::string& name) {
    return comesTo([&] { return midi.sourceName() == name; });
  }
  bool hears(MidiMessage message) {
    return comesTo([&] { return std::ranges::count(heard(), message) > 0; });
  }

 private:
  std::mutex mutex_;
  Messages heard_;

 protected:
  std::optional<JackServer> server{std::in_place};
  MidiInput midi{"", [this](MidiMessage message) {
                   const std::scoped_lock held(mutex_);
                   heard_.push_back(message);
                 }};
};

TEST_F(JackMidi, AnUnpluggedKeyboardEndsOnlyItsOwnKeysAndPlaysWhenItIsBack) {
  JackKeyboard daw("daw", JackKeyboard::Kind::Program);
  const JackKeyboard loopBack("Midi Through");
  midi.poll();
  EXPECT_EQ(midi.sourceName(), "");
  outputOf({"jack_connect", "daw:out", "Wavematch:in"});
  std::optional<JackKeyboard> piano(std::in_place, "piano");
  ASSERT_TRUE(listensTo("Jack: piano:out"));
  EXPECT_EQ(midi.senders(), (std::vector<std::string>{"Jack: piano:out", "Jack: daw:out"}));
  daw.send({0x90, 40, 100});
  piano->send({0x90, 60, 100});
  piano->send({0xB0, 64, 127});
  ASSERT_TRUE(holds({40, 60}));

  // It is back before the input has looked.
  piano.emplace("piano");
  EXPECT_TRUE(hears(MidiMessage::control(0, Controller::Reset)));
  EXPECT_TRUE(holds({40}));
  ASSERT_TRUE(comesTo([] { return !outputOf({"jack_lsp", "-c", "piano"}).ends_with("piano:out\n"); }));
  piano->send({0x90, 62, 100});
  piano->send({0x90, 62, 80});
  EXPECT_TRUE(hears({0x90, 62, 80}));
  EXPECT_TRUE(holds({40, 62}));
  piano.reset();
  EXPECT_TRUE(holds({40}));
  EXPECT_TRUE(listensTo(""));
}

TEST_F(JackMidi, KeysEndWhenAnotherSourceIsChosenOrTheConnectionIsCut) {
  JackKeyboard piano("piano");
  JackKeyboard daw("daw", JackKeyboard::Kind::Program);
  ASSERT_TRUE(listensTo("Jack: piano:out"));
  piano.send({0x90, 60, 100});
  ASSERT_TRUE(holds({60}));
  midi.choose("Jack: daw:out");
  EXPECT_TRUE(holds({}));
  daw.send({0x95, 40, 100});
  ASSERT_TRUE(holds({40}));
  outputOf({"jack_disconnect", "daw:out", "Wavematch:keyboard"});
  EXPECT_TRUE(holds({}));
  EXPECT_EQ(outputOf({"jack_lsp", "-c", "daw"}), "daw:out\n");
}

TEST_F(JackMidi, AKeyboardThatAPatchBayConnectsTooIsHeardOnce) {
  const JackKeyboard piano("piano");
  ASSERT_TRUE(listensTo("Jack: piano:out"));
  outputOf({"jack_connect", "piano:out", "Wavematch:in"});
  EXPECT_TRUE(
      comesTo([] { return outputOf({"jack_lsp", "-c", "piano"}) == "piano:out\n   Wavematch:in\n"; }));
}

TEST_F(JackMidi, KeysEndWhenTheirProgramDiesOrTheServerEnds) {
  // It presses a key every tenth of a second, and never lifts it.
  const std::vector<std::string> command{"jack_midiseq", "song", "4800", "0", "64", "9600"};
  midi.choose("Jack: song:out");
  const auto pressed = [this] { return !keysDownAfter(heard()).empty(); };
  const ChildProcess first(command, "/dev/null");
  ASSERT_TRUE(comesTo(pressed));
  first.send(SIGKILL);
  EXPECT_TRUE(holds({}));
  ASSERT_TRUE(listensTo(""));

  const ChildProcess second(command, "/dev/null");
  ASSERT_TRUE(comesTo(pressed));
  server.reset();
  EXPECT_TRUE(holds({}));
  EXPECT_TRUE(comesTo([this] { return !midi.running(); }));
  server.emplace();
  const JackKeyboard piano("piano");
  EXPECT_TRUE(listensTo("Jack: piano:out"));
}

TEST(JackMidiName, ThePortAnswersToItsUsualNameAlsoIfTheSoundHasTakenTheClients) {
  const JackServer server;
  const JackKeyboard sound("Wavematch", JackKeyboard::Kind::Program);
  const MidiInput midi("", [](MidiMessage /*message*/) {});
  outputOf({"jack_connect", "Wavematch:out", "Wavematch:in"});
  EXPECT_EQ(outputOf({"jack_lsp", "-c", "Wavematch:out"}), "Wavematch:out\n   Wavematch-01:in\n");
}

TEST_F(JackMidi, PressureAndResetsArriveAndTheClockDoesNot) {
  JackKeyboard piano("piano");
  ASSERT_TRUE(listensTo("Jack: piano:out"));
  piano.send({0xF8});
  piano.send({0xF0, 0x7E, 0x7F, 0x09, 0x01, 0xF7});
  piano.send({0xFF});
  piano.send({0xD2, 77});
  ASSERT_TRUE(hears({0xD2, 77, 0}));
  EXPECT_EQ(heard(), (Messages{MidiMessage::systemReset(), MidiMessage::systemReset(), {0xD2, 77, 0}}));
}

}  // namespace
}  // namespace wavematch::test
