// Draws the plug-in's window for the manual: a small instrument with a chord held, and a second sound.

#include <iostream>
#include <tuple>

#include "app/plugin_window/panel.h"
#include "core/io/project/project.h"
#include "core/model/pitch_name.h"
#include "tests/support/linux/sound_server.h"
#include "tests/support/placed_notes.h"
#include "tests/window/deaf_host.h"

namespace wavematch::plugin {
namespace {

constexpr double kPictureScale = 1.5;

void writeReeds(const Path& folder) {
  makeFolder(folder);
  for (int key = 36; key <= 90; key += 6) {
    for (const auto& [name, tilt, level] :
         {std::tuple("p", -12, 0.02), std::tuple("mf", -9, 0.05), std::tuple("ff", -6, 0.1)}) {
      saveProject(folder / (noteName(pitchOfKey(key)) + "_" + name + ".wavematch"),
                  {test::formantNote(key, tilt, level)});
    }
  }
}

void drawPlugin(const Path& picture) {
  const test::ScratchFolder folder;
  writeReeds(folder / "Reed organ");
  std::filesystem::copy_file(test::lmmsNote("trumpet01"), folder / "Trumpet.ogg");
  test::DeafHost host;
  Instance instance(host);
  instance.activate(48000);
  instance.choose(SoundSlot::First, folder / "Reed organ");
  instance.choose(SoundSlot::Second, folder / "Trumpet.ogg");
  for (const SoundSlot slot : kSoundSlots) {
    if (!test::waitUntil([&] { return !instance.status(slot).loading; }, 120) ||
        !instance.status(slot).failure.empty()) {
      throw std::runtime_error("a sound did not load. " + instance.status(slot).failure);
    }
    instance.dismissMessages(slot);
  }
  for (const auto& [control, value] : {std::pair(Control::Gain, -6.0), std::pair(Control::Brightness, 4.5),
                                       std::pair(Control::Vibrato, 18.0), std::pair(Control::Attack, 0.04),
                                       std::pair(Control::Morph, 0.35)}) {
    instance.setValue(control, value);
  }
  for (const int key : {48, 64, 67}) {
    instance.playKey(key, 90);
  }
  std::array<float, 64> left{};
  std::array<float, 64> right{};
  instance.run({left, right, std::ssize(left)}, true, [](BlockCursor& /*cursor*/) {});
  gui::Panel panel(instance, kPictureScale, {});
  panel.refresh();
  if (cairo_surface_write_to_png(panel.image(), picture.c_str()) != CAIRO_STATUS_SUCCESS) {
    throw FileError(picture, "it could not be written");
  }
}

}  // namespace
}  // namespace wavematch::plugin

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "Usage: plugin-picture FILE.png\n";
    return 2;
  }
  wavematch::plugin::drawPlugin(argv[1]);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "plugin-picture: " << error.what() << '\n';
  return 1;
}
