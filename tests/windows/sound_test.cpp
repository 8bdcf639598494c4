#include <gtest/gtest.h>

#include <thread>

#include "core/analysis/recording.h"
#include "core/device/player.h"
#include "core/device/port_support.h"
#include "core/device/recorder.h"
#include "core/system/windows/win32.h"
#include "tests/support/sounds.h"

// After Windows' main header, which it needs.
#include <mmdeviceapi.h>

// test_installed.py runs these, with a private sound server that has two sinks and records from the first.
namespace wavematch::test {
namespace {

constexpr std::chrono::seconds kSoundPatience{20};
constexpr const char* kOtherOutput = "WASAPI: Other";
constexpr const wchar_t* kWinesSettings = LR"(Software\Wine\Drivers\winepulse.drv)";

/// As the user would in Windows' settings, to the output of that name.
void changeDefaultOutput(const std::string& name) {
  const std::vector<std::string> names = outputDeviceNames();
  ::CoInitialize(nullptr);
  void* made = nullptr;
  ::CoCreateInstance(__uuidof(MMDeviceEnumerator), nullptr, CLSCTX_ALL, __uuidof(IMMDeviceEnumerator), &made);
  IMMDeviceCollection* outputs = nullptr;
  static_cast<IMMDeviceEnumerator*>(made)->EnumAudioEndpoints(eRender, DEVICE_STATE_ACTIVE, &outputs);
  IMMDevice* chosen = nullptr;
  outputs->Item(std::ranges::find(names, name) - names.begin(), &chosen);
  wchar_t* id = nullptr;
  chosen->GetId(&id);
  ::RegSetKeyValueW(HKEY_CURRENT_USER, kWinesSettings, L"DefaultOutput", REG_SZ, id,
                    (std::wcslen(id) + 1) * sizeof(wchar_t));
}

class WindowsSound : public testing::Test {
 protected:
  void SetUp() override {
    player.setNote(sineNote(440, 0.5, 60));
    ASSERT_TRUE(player.play()) << player.problem();
  }
  void TearDown() override { ::RegDeleteKeyValueW(HKEY_CURRENT_USER, kWinesSettings, L"DefaultOutput"); }

  bool playsOnUntil(const std::function<bool()>& done) {
    return holdsWithin(kSoundPatience, [&] {
      player.poll();
      return done();
    });
  }

  Player player;
};

TEST_F(WindowsSound, WhatIsPlayedIsRecorded) {
  Recorder recorder("", 1);
  ASSERT_TRUE(playsOnUntil([&] { return recorder.poll() > 0.4; }));
  recorder.start();
  ASSERT_TRUE(playsOnUntil([&] { return recorder.poll() >= 0 && recorder.duration() > 0.5; }));
  EXPECT_FALSE(recorder.lost());
  const Signal take = recorder.stop().channels.at(0);
  EXPECT_NEAR(peakOf(take.samples), 0.5, 0.02);
  EXPECT_NEAR(analyseRecording(take).pitch, 440, 1);
}

TEST_F(WindowsSound, ItFollowsTheDefaultOutputAndPlaysOn) {
  ASSERT_TRUE(playsOnUntil([&] { return player.position() > 0.2; }));
  const std::string before = player.deviceName();
  changeDefaultOutput(kOtherOutput);
  ASSERT_TRUE(playsOnUntil([&] { return player.deviceName() != before; }));
  EXPECT_EQ(player.deviceName(), kOtherOutput);
  EXPECT_GE(player.position(), 0.2);
  EXPECT_TRUE(playsOnUntil([&] { return player.playing() && player.position() > 1; }));
}

TEST_F(WindowsSound, AnOutputThatWasChosenByNameIsKept) {
  const std::string chosen = player.deviceName();
  player.chooseDevice(chosen);
  ASSERT_TRUE(player.play());
  changeDefaultOutput(kOtherOutput);
  ASSERT_TRUE(playsOnUntil([&] { return player.position() > 0.8; }));
  EXPECT_EQ(player.deviceName(), chosen);
}

}  // namespace
}  // namespace wavematch::test
