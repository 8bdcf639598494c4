#include "tests/window/hosted_window.h"

#include <algorithm>
#include <sstream>

#include "app/plugin_window/layout.h"
#include "tests/support/linux/sound_server.h"

namespace wavematch::test {

HostedWindow::HostedWindow(XDesktop& desktop, Format format, double scale, Point corner)
    : desktop_(&desktop),
      scale_(scale),
      corner_(corner),
      parent_(desktop.makeWindow({corner.x, corner.y, plugin::gui::layout::kWindow.width * scale,
                                  plugin::gui::layout::kWindow.height * scale})),
      host_(hostOf(format)) {
  open();
}

void HostedWindow::open() {
  if (!host_->openWindow(parent_, scale_) ||
      !eventually([this] { return shows(plugin::gui::colours::kOrange, plugin::gui::layout::kChoose); })) {
    throw std::runtime_error("the window does not open");
  }
}

void HostedWindow::settle() {
  desktop_->serve();
  host_->idle();
}

bool HostedWindow::eventually(const std::function<bool()>& condition) {
  return waitUntil(
      [&] {
        settle();
        return condition();
      },
      60);
}

void HostedWindow::moveTo(Point point) {
  desktop_->moveMouse(onScreen(point));
  settle();
}

void HostedWindow::press(Point point) {
  moveTo(point);
  desktop_->setButton(1, true);
  settle();
}

void HostedWindow::release() {
  desktop_->setButton(1, false);
  settle();
}

void HostedWindow::click(Point point) {
  press(point);
  release();
}

void HostedWindow::drag(Point from, Point to) {
  press(from);
  moveTo({(from.x + to.x) / 2, (from.y + to.y) / 2});
  moveTo(to);
  release();
}

void HostedWindow::scroll(Point point, int notchesUp) {
  moveTo(point);
  for (int notch = 0; notch < std::abs(notchesUp); ++notch) {
    for (const bool down : {true, false}) {
      desktop_->setButton(notchesUp > 0 ? 4 : 5, down);
    }
  }
  settle();
}

void HostedWindow::type(const std::string& keys) {
  std::istringstream names(keys);
  for (std::string name; names >> name;) {
    desktop_->setKey(name, true);
    desktop_->setKey(name, false);
  }
  settle();
}

void HostedWindow::drop(const std::string& uris, Point point) {
  desktop_->drop(uris, desktop_->childOf(parent_), onScreen(point));
}

std::vector<std::uint32_t> HostedWindow::pixels(const Box& box) {
  const Point corner = onScreen({box.x, box.y});
  return desktop_->pixels({corner.x, corner.y, box.width * scale_, box.height * scale_});
}

bool HostedWindow::shows(plugin::gui::Colour colour, const Box& box) {
  constexpr int kTolerance = 16;
  return std::ranges::any_of(pixels(box), [colour](std::uint32_t pixel) {
    return std::ranges::all_of(std::array{0U, 8U, 16U}, [&](unsigned shift) {
      return std::abs(static_cast<int>(pixel >> shift & 0xFFU) -
                      static_cast<int>(colour.rgb >> shift & 0xFFU)) < kTolerance;
    });
  });
}

std::vector<ToldEdit> HostedWindow::edits() {
  host_->runBlock(16);
  return host_->edits();
}

}  // namespace wavematch::test
