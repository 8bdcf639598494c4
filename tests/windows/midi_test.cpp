#include <gtest/gtest.h>

#include <bit>

#include "core/device/midi_input.h"
#include "core/system/windows/win32.h"

// After Windows' main header, which it needs.
#include <mmsystem.h>

// Wine has MIDI only through a kernel's sequencer. So RtMidi's calls of Windows come here, to a driver of
// ours.
namespace wavematch::test {
namespace {

struct MidiDriver {
  std::vector<std::string> keyboards{};
  bool isTaken = false;
  std::string open{};
  void (*callback)(HMIDIIN, UINT, DWORD_PTR, DWORD_PTR, DWORD) = nullptr;
  DWORD_PTR user = 0;

  void send(DWORD_PTR bytes) const { callback(nullptr, MIM_DATA, user, bytes, 0); }
};

MidiDriver driver;

MMRESULT succeed() {
  return MMSYSERR_NOERROR;
}

class WindowsMidi : public testing::Test {
 protected:
  WindowsMidi() { driver = {.keyboards = {"loopMIDI Port", "Keystation 49"}}; }

  MidiInput inputFrom(const std::string& wanted) {
    return {wanted, [this](MidiMessage message) { heard.push_back(message); }};
  }

  std::vector<MidiMessage> heard;
};

TEST_F(WindowsMidi, ItListensToTheFirstKeyboardAndEndsItsKeysWhenItIsPulledOut) {
  MidiInput input = inputFrom("");
  ASSERT_EQ(driver.open, "Keystation 49");
  driver.send(0x643C90);
  EXPECT_EQ(heard, std::vector{MidiMessage::key(60, 100)});
  driver.keyboards.pop_back();
  input.poll();
  EXPECT_EQ(input.sourceName(), "");
  EXPECT_EQ(driver.open, "");
  ASSERT_GT(heard.size(), 1);
  EXPECT_EQ(heard[1], MidiMessage::allNotesOff(0));

  driver.keyboards.insert(driver.keyboards.begin(), 2, "Keystation 49");
  input.poll();
  EXPECT_EQ(driver.open, "Keystation 49");
  EXPECT_EQ(input.findSources(),
            (std::vector<std::string>{"Keystation 49", "Keystation 49 (2)", "loopMIDI Port"}));
}

TEST_F(WindowsMidi, ItLeavesAKeyboardToOthersUnlessItWasChosen) {
  MidiInput input = inputFrom("");
  input.setYielding(true);
  input.poll();
  EXPECT_EQ(driver.open, "");
  input.choose("Keystation 49");
  input.poll();
  EXPECT_EQ(driver.open, "Keystation 49");
}

TEST_F(WindowsMidi, ASourceThatAnotherProgramHoldsIsNamedSoAndTakenOnceItIsFree) {
  driver.isTaken = true;
  MidiInput input = inputFrom("loopMIDI Port");
  EXPECT_EQ(input.senders(), std::vector<std::string>{"loopMIDI Port is in use by another program"});
  driver.isTaken = false;
  input.poll();
  EXPECT_EQ(input.senders(), std::vector<std::string>{"loopMIDI Port"});
  EXPECT_EQ(driver.open, "loopMIDI Port");
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names for what is
// imported.
extern "C" {
auto* __imp_midiInGetNumDevs = +[] { return static_cast<UINT>(driver.keyboards.size()); };
auto* __imp_midiInGetDevCapsA = +[](UINT_PTR port, MIDIINCAPSA* about, UINT /*size*/) {
  *about = {};
  driver.keyboards.at(port).copy(std::data(about->szPname), MAXPNAMELEN - 1);
  return succeed();
};
auto* __imp_midiInOpen =
    +[](HMIDIIN* /*handle*/, UINT port, DWORD_PTR callback, DWORD_PTR user, DWORD /*flags*/) -> MMRESULT {
  if (driver.isTaken) {
    return MMSYSERR_ALLOCATED;
  }
  driver.open = driver.keyboards.at(port);
  driver.callback = std::bit_cast<decltype(driver.callback)>(callback);
  driver.user = user;
  return succeed();
};
auto* __imp_midiInClose = +[] {
  driver.open.clear();
  return succeed();
};
auto* __imp_midiInStart = succeed;
auto* __imp_midiInStop = succeed;
auto* __imp_midiInReset = succeed;
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

}  // namespace wavematch::test
