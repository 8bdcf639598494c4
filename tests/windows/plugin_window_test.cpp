#include <gtest/gtest.h>

#include <bit>
#include <cstring>

#include "app/plugin/song_bytes.h"
#include "app/plugin_window/layout.h"
#include "core/device/port_support.h"
#include "core/io/audio/wav_writer.h"
#include "core/system/windows/win32.h"
#include "tests/host/format_host.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"

// After Windows' main header, which it needs.
#include <shlobj.h>

// test_installed.py runs these, on a private screen.
namespace wavematch::test {
namespace {

namespace layout = plugin::gui::layout;

constexpr double kWindowScale = 1.5;

class WindowsPluginWindow : public testing::TestWithParam<Format> {
 protected:
  void SetUp() override {
    ::SetFocus(parent);
    ASSERT_EQ(host->openWindow(std::bit_cast<std::uintptr_t>(parent), kWindowScale),
              std::pair(static_cast<int>(kWindowScale * layout::kWindow.width),
                        static_cast<int>(kWindowScale * layout::kWindow.height)));
    window = ::GetWindow(parent, GW_CHILD);
    // The picture is drawn by the plug-in's own timer: this host has none.
    ASSERT_TRUE(
        runsUntil([&] { return colourAt(layout::kChoose.inset(6, 6)) != colourAt(layout::kWindow); }));
  }
  void TearDown() override {
    host->closeWindow();
    ::DestroyWindow(parent);
  }

  bool runsUntil(const std::function<bool()>& done) const {
    return holdsWithin(std::chrono::seconds(60), [&] {
      for (MSG message{}; ::PeekMessageW(&message, nullptr, 0, 0, PM_REMOVE) != 0;) {
        ::TranslateMessage(&message);
        ::DispatchMessageW(&message);
      }
      host->runBlock(64);
      return done();
    });
  }
  void runFor(std::chrono::milliseconds time) const {
    runsUntil(
        [end = std::chrono::steady_clock::now() + time] { return std::chrono::steady_clock::now() > end; });
  }
  COLORREF colourAt(const plugin::gui::Box& corner) const {
    HDC context = ::GetDC(window);
    const COLORREF colour = ::GetPixel(context, static_cast<int>(kWindowScale * corner.x),
                                       static_cast<int>(kWindowScale * corner.y));
    ::ReleaseDC(window, context);
    return colour;
  }
  void point(UINT message, plugin::gui::Point place) const {
    ::PostMessageW(window, message, 0, MAKELPARAM(kWindowScale * place.x, kWindowScale * place.y));
    runFor(std::chrono::milliseconds(80));
  }
  void click(const plugin::gui::Box& box) const {
    for (const UINT message : {WM_MOUSEMOVE, WM_LBUTTONDOWN, WM_LBUTTONUP}) {
      point(message, box.centre());
    }
  }
  bool comesToPlay(const Path& file) const {
    return runsUntil([&] {
      return plugin::unpackSong(host->save()).engine.sounds[plugin::SoundSlot::First].file == file;
    });
  }
  Path recording() const {
    writeSound(folder / "Ля 100%25.wav", Sound{{steadyTone(0.5, 220, {0.4, 0.2})}}, SampleFormat::Pcm24);
    return folder / "Ля 100%25.wav";
  }

  ScratchFolder folder;
  std::unique_ptr<FormatHost> host = hostOf(GetParam());
  HWND parent = ::CreateWindowW(L"STATIC", L"Host", WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN, 0, 0, 1200, 800,
                                nullptr, nullptr, nullptr, nullptr);
  HWND window = nullptr;
};

INSTANTIATE_TEST_SUITE_P(Both, WindowsPluginWindow, testing::ValuesIn(kFormats));

TEST_P(WindowsPluginWindow, AKnobIsDraggedAndTheKeysStayWithTheHost) {
  const double before = host->value(Control::Gain);
  const plugin::gui::Point knob = layout::boxOf(Control::Gain).centre();
  point(WM_LBUTTONDOWN, knob);
  point(WM_MOUSEMOVE, {knob.x, knob.y + 40});
  point(WM_LBUTTONUP, {knob.x, knob.y + 40});
  ASSERT_FALSE(host->edits().empty());
  EXPECT_EQ(host->edits().back().kind, ToldEdit::Kind::End);
  EXPECT_LT(host->value(Control::Gain), before);
  EXPECT_NE(::GetFocus(), window);
}

TEST_P(WindowsPluginWindow, APathInAnyScriptIsTypedAndItsRecordingMatched) {
  const Path file = recording();
  click(layout::kChoose);
  click(layout::kTypePath);
  ASSERT_EQ(::GetFocus(), window);
  for (std::size_t rest = 300; rest > 0; --rest) {
    ::PostMessageW(window, WM_KEYDOWN, VK_BACK, 0);
  }
  runFor(std::chrono::milliseconds(200));
  for (const wchar_t letter : file.native()) {
    ::PostMessageW(window, WM_CHAR, letter, 0);
  }
  click(layout::kGo);
  EXPECT_TRUE(comesToPlay(file));
  EXPECT_NE(::GetFocus(), window);
}

TEST_P(WindowsPluginWindow, ADroppedRecordingIsMatchedAndTheSongIsMarkedWithTheWindowClosed) {
  const Path file = recording();
  const std::size_t bytes = file.native().size() * sizeof(wchar_t);
  HGLOBAL drop = ::GlobalAlloc(GHND, sizeof(DROPFILES) + bytes + 2 * sizeof(wchar_t));
  auto* const files = static_cast<DROPFILES*>(::GlobalLock(drop));
  *files = {sizeof(DROPFILES), {300, 150}, FALSE, TRUE};
  std::memcpy(files + 1, file.c_str(), bytes);
  ::GlobalUnlock(drop);
  ::SendMessageW(window, WM_DROPFILES, std::bit_cast<WPARAM>(drop), 0);
  host->closeWindow();
  host->idle();
  const int told = host->changesTold;
  EXPECT_TRUE(comesToPlay(file));
  EXPECT_TRUE(runsUntil([&] {
    host->idle();
    return host->changesTold > told;
  }));
}

}  // namespace
}  // namespace wavematch::test
