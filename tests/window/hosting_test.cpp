#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include "app/plugin_window/key_layout.h"
#include "app/plugin_window/layout.h"
#include "tests/support/sounds.h"
#include "tests/window/hosted_window.h"

namespace wavematch::test {
namespace {

namespace colours = plugin::gui::colours;
namespace layout = plugin::gui::layout;

class WindowInHost : public testing::TestWithParam<Format> {
 protected:
  XDesktop desktop;
};

INSTANTIATE_TEST_SUITE_P(Formats, WindowInHost, testing::ValuesIn(kFormats),
                         [](const auto& test) { return nameOf(test.param); });

Index countDescriptors() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
}

/// The keys change with the block's number alone, so that two hosts can be compared.
void playBlock(FormatHost& host, Index number, std::vector<float>& heard) {
  constexpr Index kBlocksOfKey = 40;
  const auto keyOf = [](Index note) { return 57 + static_cast<int>(note % 5) * 3; };
  if (number % kBlocksOfKey == 0) {
    host.send(MidiMessage::key(keyOf(number / kBlocksOfKey + 4), 0));
    host.send(MidiMessage::key(keyOf(number / kBlocksOfKey), 100));
  }
  host.runBlock(128);
  heard.insert(heard.end(), host.left().begin(), host.left().end());
}

TEST_P(WindowInHost, OpensAndClosesManyTimesWithoutTouchingTheSoundOrLeaking) {
  constexpr int kOpenings = 20;
  HostedWindow window(desktop, GetParam());
  window.host().setOffline(true);  // A late block then loses no partials.
  window.host().closeWindow();
  ASSERT_TRUE(window.eventually([&] { return desktop.childOf(window.parent()) == 0; }));
  const int resources = desktop.countResources();
  const Index descriptors = countDescriptors();

  std::vector<float> heard;
  Index blocks = 0;
  std::atomic<bool> sounds = false;
  std::jthread audio([&](const std::stop_token& stop) {
    for (; !stop.stop_requested(); ++blocks) {
      playBlock(window.host(), blocks, heard);
      sounds = true;
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
  });
  ASSERT_TRUE(window.eventually([&] { return sounds.load(); }));
  for (int opening = 0; opening < kOpenings; ++opening) {
    window.open();
    EXPECT_TRUE(window.eventually([&] { return window.shows(colours::kOrange, layout::kKeyboard); }));
    window.host().closeWindow();
    desktop.serve();
  }
  audio = {};

  EXPECT_TRUE(window.eventually([&] { return desktop.countResources() == resources; }));
  EXPECT_EQ(countDescriptors(), descriptors);
  const auto unwatched = hostOf(GetParam());
  unwatched->setOffline(true);
  std::vector<float> expected;
  for (Index number = 0; number < blocks; ++number) {
    playBlock(*unwatched, number, expected);
  }
  EXPECT_GT(std::ranges::max(expected), 0.01);
  EXPECT_EQ(largestDifference(heard, expected), 0);
}

TEST_P(WindowInHost, ADragIsOneGestureAndChangesTheSound) {
  HostedWindow window(desktop, GetParam());
  const Point knob = layout::boxOf(Control::Gain).centre();
  window.press(knob);
  for (const double down : {25, 50}) {
    window.moveTo({knob.x, knob.y + down});
    window.host().runBlock(16);  // CLAP tells of one value a block.
  }
  window.release();

  // A quarter of the 200 pixels that span -60 to 24 dB.
  const std::vector<ToldEdit> edits = window.edits();
  ASSERT_EQ(edits.size(), 4);
  EXPECT_EQ(edits[0].kind, ToldEdit::Kind::Begin);
  EXPECT_NEAR(edits[1].value, -10.5, 1e-4);
  EXPECT_NEAR(edits[2].value, -21, 1e-4);
  EXPECT_EQ(edits[3].kind, ToldEdit::Kind::End);
  EXPECT_EQ(std::ranges::count(edits, Control::Gain, &ToldEdit::control), 4);
  const auto peakOf = [](FormatHost& host) {
    host.hear(0.2);
    host.send(MidiMessage::key(69, 100));
    return std::ranges::max(host.hear(0.3).on(Side::Left).samples);
  };
  EXPECT_NEAR(20 * std::log10(peakOf(window.host()) / peakOf(*hostOf(GetParam()))), -21, 0.05);
}

TEST_P(WindowInHost, OutlivesItsParentAndEndsItsGesture) {
  HostedWindow window(desktop, GetParam());
  window.press(layout::boxOf(Control::Tuning).centre());
  desktop.destroy(window.parent());
  window.host().send(MidiMessage::key(60, 100));  // So that there is something to draw.
  window.host().hear(0.01);
  window.settle();
  window.settle();
  window.host().closeWindow();
  ASSERT_EQ(window.edits().size(), 2);
  EXPECT_EQ(window.edits().back().kind, ToldEdit::Kind::End);
  EXPECT_FALSE(window.host().openWindow(window.parent(), 1));
}

TEST_P(WindowInHost, IsTwiceAsLargeAtAScaleOfTwo) {
  HostedWindow window(desktop, GetParam(), 2);
  EXPECT_EQ(desktop.boxOf(desktop.childOf(window.parent())),
            (Box{0, 0, 2 * layout::kWindow.width, 2 * layout::kWindow.height}));
  const Box choices = layout::boxOf(Control::Legato);
  window.click(Point{choices.right() - 10, choices.centre().y});
  ASSERT_EQ(window.edits().size(), 3);
  EXPECT_EQ(window.host().value(Control::Legato), 2);
}

TEST(WindowControls, TwoWindowsKeepApart) {
  XDesktop desktop;
  HostedWindow left(desktop);
  HostedWindow right(desktop, Format::Clap, 1, {800, 0});
  left.scroll(layout::boxOf(Control::BendRange).centre(), 3);
  right.scroll(layout::boxOf(Control::Channel).centre(), 2);
  left.host().closeWindow();
  right.scroll(layout::boxOf(Control::Channel).centre(), -1);

  EXPECT_EQ(left.host().value(Control::BendRange), 3);
  EXPECT_EQ(left.host().value(Control::Channel), 0);
  EXPECT_EQ(right.host().value(Control::BendRange), 0);
  EXPECT_EQ(right.host().value(Control::Channel), 1);
}

TEST(WindowControls, ShiftIsFineAndADoubleClickResets) {
  XDesktop desktop;
  HostedWindow window(desktop);
  const Point knob = layout::boxOf(Control::Tuning).centre();
  desktop.setKey("Shift_L", true);
  window.drag(knob, {knob.x, knob.y - 20});
  desktop.setKey("Shift_L", false);
  EXPECT_NEAR(window.host().value(Control::Tuning), 4, 1e-4);
  window.moveTo({knob.x + 10, knob.y});
  for (const bool down : {true, false, true, false}) {
    desktop.setButton(1, down);
  }
  window.settle();
  EXPECT_EQ(window.host().value(Control::Tuning), 0);
}

TEST(WindowControls, EachAnswersTheWheelAndFollowsAutomation) {
  XDesktop desktop;
  HostedWindow window(desktop);
  for (const plugin::Parameter& parameter : plugin::allParameters()) {
    if (parameter.control == Control::Silence) {
      continue;
    }
    SCOPED_TRACE(parameter.name);
    const Box box = layout::boxOf(parameter.control);
    const std::vector<std::uint32_t> atZero = window.pixels(box);
    window.scroll(box.centre(), 1);
    window.moveTo({1, 1});
    window.edits();
    EXPECT_GT(window.host().value(parameter.control), 0);
    ASSERT_TRUE(window.eventually([&] { return window.pixels(box) != atZero; }));
    window.host().automate(parameter.control, 0);
    window.host().runBlock(16);
    ASSERT_TRUE(window.eventually([&] { return window.pixels(box) == atZero; }));
  }
}

TEST(WindowControls, TheMousePlaysKeysAndClosingLiftsThem) {
  XDesktop desktop;
  HostedWindow window(desktop);
  const Box key = plugin::gui::KeyLayout().boxOf(57);
  const Box front = key.row(key.height - 12, 10).inset(2, 0);
  EXPECT_FALSE(window.shows(colours::kOrange, key));
  window.press(front.centre());
  const Signal held = window.host().hear(0.5).on(Side::Left);
  EXPECT_GT(levelAt(held.samples, held.sampleRate, 220), 30 * levelAt(held.samples, held.sampleRate, 233));
  EXPECT_TRUE(window.eventually([&] { return window.shows(colours::kOrange, key); }));
  window.host().closeWindow();
  window.host().hear(1);
  EXPECT_LT(std::ranges::max(window.host().hear(0.1).on(Side::Left).samples), 1e-5);
}

TEST(WindowControls, SilenceEndsAHeldNote) {
  XDesktop desktop;
  HostedWindow window(desktop);
  window.host().send(MidiMessage::key(60, 100));
  EXPECT_GT(std::ranges::max(window.host().hear(0.3).on(Side::Left).samples), 0.01);
  window.click(layout::boxOf(Control::Silence));
  window.host().hear(0.3);
  EXPECT_LT(std::ranges::max(window.host().hear(0.1).on(Side::Left).samples), 1e-5);
}

}  // namespace
}  // namespace wavematch::test
