#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <random>

#include "app/plugin_window/key_layout.h"
#include "app/plugin_window/layout.h"
#include "app/plugin_window/panel.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/places.h"
#include "tests/support/sounds.h"
#include "tests/window/deaf_host.h"

namespace wavematch::plugin::gui {
namespace {

std::string bytesOf(cairo_surface_t* image) {
  cairo_surface_flush(image);
  return {reinterpret_cast<const char*>(cairo_image_surface_get_data(image)),
          static_cast<std::size_t>(cairo_image_surface_get_stride(image)) *
              cairo_image_surface_get_height(image)};
}

bool hasText(const Widgets& widgets, std::string_view text) {
  return std::ranges::any_of(
      widgets, [&](const Widget& widget) { return widget.look.find(text) != std::string::npos; });
}

TEST(WindowPanel, EveryParameterHasAPlaceOfItsOwn) {
  for (const Parameter& parameter : allParameters()) {
    const Box box = layout::boxOf(parameter.control);
    EXPECT_TRUE(box.width > 0 && layout::kWindow.contains({box.right(), box.bottom()})) << parameter.name;
    EXPECT_EQ(
        std::ranges::count_if(layout::kControls, [&](const auto& other) { return other.box.overlaps(box); }),
        1);
  }
}

TEST(WindowPanel, DrawsOnlyWhatChangesAndEndsWithTheSamePicture) {
  test::DeafHost host;
  Instance instance(host);
  instance.activate(48000);
  Panel panel(instance, 1.5, {});
  EXPECT_EQ(panel.refresh(), layout::kWindow);
  EXPECT_EQ(panel.refresh(), std::nullopt);
  instance.setValue(Control::Gain, -3);
  EXPECT_EQ(panel.refresh(), layout::boxOf(Control::Gain));

  std::mt19937 random(1);
  for (int step = 0; step < 40; ++step) {
    const Pointer pointer{
        {test::uniform(random, 0, layout::kWindow.width), test::uniform(random, 0, layout::kWindow.height)}};
    panel.move(pointer);
    panel.stage().scroll(pointer, 5);
    panel.refresh();
  }
  panel.stage().leave();
  panel.refresh();
  Panel fresh(instance, 1.5, {});
  fresh.refresh();
  EXPECT_TRUE(bytesOf(panel.image()) == bytesOf(fresh.image()));
}

TEST(WindowPanel, NamesABadFileAndTheCause) {
  const test::ScratchFolder folder;
  test::DeafHost host;
  Instance instance(host);
  instance.choose(SoundSlot::Second, folder / "gone.wav");
  ASSERT_TRUE(test::waitUntil([&] { return !instance.status(SoundSlot::Second).failure.empty(); }));
  Fonts fonts;
  MainPage page(instance, fonts, {});
  const Widgets widgets = page.widgets({});
  const std::string failure = instance.status(SoundSlot::Second).failure;
  EXPECT_TRUE(hasText(widgets, "Second sound: gone.wav"));
  EXPECT_TRUE(hasText(widgets, failure.substr(failure.find(": ") + 2)));
}

TEST(WindowText, AnyBytesAreDrawnAndFitTheirRoom) {
  Fonts fonts;
  Canvas canvas(fonts, {0, 0, 200, 40}, 1);
  std::mt19937 random(2);
  for (int round = 0; round < 30; ++round) {
    std::string bytes = "チェロ كمان ";
    std::generate_n(std::back_inserter(bytes), 60, [&] { return static_cast<char>(random()); });
    canvas.paragraph(bytes, {0, 0, 200, 40}, {});
    EXPECT_LE(fonts.widthOf(fonts.elided(lettersOf(bytes), {}, 120, Elision::Middle), {}), 121);
    for (const std::u32string& line : fonts.wrapped(lettersOf(bytes), {}, 120)) {
      EXPECT_LE(fonts.widthOf(line, {}), 121);
    }
  }
  const std::string before = bytesOf(canvas.image());
  canvas.fill({0, 0, 200, 40}, colours::kBlue);  // Cairo draws nothing after an error.
  EXPECT_TRUE(bytesOf(canvas.image()) != before);
  EXPECT_EQ(lettersOf("caf\xE9 é\n"), U"caf\uFFFD é ");
}

TEST(WindowKeys, EachKeyIsFoundWhereItIsDrawn) {
  for (const KeyLayout& keys : {KeyLayout(), KeyLayout(std::array{Zone{.key = 5}})}) {
    for (int key = keys.lowest(); key <= keys.highest(); ++key) {
      const Box box = keys.boxOf(key);
      EXPECT_EQ(keys.keyAt({box.centre().x, box.bottom() - 1}), key);
      EXPECT_EQ(keys.keyAt({keys.centreOf(key), box.y + 1}), key);
    }
  }
}

TEST(WindowFolders, ListsSoundsInNaturalOrderALittleAtATime) {
  const test::ScratchFolder folder;
  for (const char* name : {"B10.WAV", "b9.flac", "a.sfz", ".hidden.wav", "notes.txt", "b09.wavematch"}) {
    std::ofstream(folder / name) << "x";
  }
  makeFolder(folder / "z");
  FolderListing listing(folder.path());
  int turns = 0;
  for (; !listing.isComplete(); ++turns) {
    listing.readFor({});
  }
  EXPECT_EQ(turns, 7);
  std::string names;
  for (const FolderListing::Entry& entry : listing.entries()) {
    names += entry.name + " ";
  }
  EXPECT_EQ(names, "z a.sfz b9.flac b09.wavematch B10.WAV ");
  EXPECT_EQ(listing.countOf(EntryKind::Recording), 2);
  const FolderListing missing(folder / "gone");
  EXPECT_TRUE(missing.isComplete() && missing.error());
}

TEST(WindowFolders, ReadsPathsAsPeoplePasteThem) {
  const auto read = [](std::string_view text) { return pathInText(text, "/here", "/home/me").string(); };
  EXPECT_EQ(read("~/Music/"), "/home/me/Music");
  EXPECT_EQ(read("'/a b/c.wav'\n"), "/a b/c.wav");
  EXPECT_EQ(read("file://localhost/a%20b/100%.wav\r\nfile:///other"), "/a b/100%.wav");
  EXPECT_EQ(read("file:/a"), "/a");
  EXPECT_EQ(read("../50%20.wav"), "/50%20.wav");
  EXPECT_EQ(read(""), "/here");
  EXPECT_EQ(read("/"), "/");
}

}  // namespace
}  // namespace wavematch::plugin::gui
