#include "app/plugin_window/stage.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wavematch::plugin::gui {
namespace {

constexpr double kDoubleClickSeconds = 0.4;
constexpr double kDoubleClickReach = 4;
// A stray click does harm, so the slowest and least steady double click counts.
constexpr double kStraySeconds = 0.7;
constexpr double kStrayReach = 12;

double distanceBetween(Point one, Point other) {
  return std::hypot(one.x - other.x, one.y - other.y);
}

bool takesMouse(const Widget& widget) {
  return widget.click || widget.press;
}

const Widget* widgetAt(const Widgets& widgets, Point point) {
  const auto found = std::ranges::find_if(widgets.crbegin(), widgets.crend(), [point](const Widget& widget) {
    return widget.box.contains(point) && (takesMouse(widget) || !widget.help.empty());
  });
  return found != widgets.crend() ? &*found : nullptr;
}

Box boundsOf(std::span<const Box> boxes) {
  Box bounds = boxes.front();
  for (const Box& box : boxes) {
    const Point corner{std::min(bounds.x, box.x), std::min(bounds.y, box.y)};
    bounds = {corner.x, corner.y, std::max(bounds.right(), box.right()) - corner.x,
              std::max(bounds.bottom(), box.bottom()) - corner.y};
  }
  return bounds;
}

}  // namespace

const Widget* Stage::activeAmong(const Widgets& widgets) const {
  if (!held_) {
    return pointer_ ? widgetAt(widgets, *pointer_) : nullptr;
  }
  const auto found = std::ranges::find(widgets.crbegin(), widgets.crend(), held_->id, &Widget::id);
  return found != widgets.rend() ? &*found : nullptr;
}

std::string Stage::helpAmong(const Widgets& widgets) const {
  const Widget* active = activeAmong(widgets);
  return active != nullptr ? active->help : "";
}

std::optional<Box> Stage::draw(Canvas& canvas) {
  const Widget* active = activeAmong(widgets_);
  const Touch touch = held_ ? Touch::Press : Touch::Hover;
  std::vector<Drawn> due;
  due.reserve(widgets_.size());
  for (const Widget& widget : widgets_) {
    due.push_back(
        {widget.id, widget.box, widget.look, &widget == active && takesMouse(widget) ? touch : Touch::Away});
  }
  std::vector<Box> damage;
  const auto addMissing = [&damage](const std::vector<Drawn>& these, const std::vector<Drawn>& among) {
    for (const Drawn& one : these) {
      if (std::ranges::find(among, one) == among.end() &&
          std::ranges::find(damage, one.box) == damage.end()) {
        damage.push_back(one.box);
      }
    }
  };
  addMissing(due, drawn_);
  addMissing(drawn_, due);
  drawn_ = std::move(due);
  if (damage.empty()) {
    return std::nullopt;
  }
  canvas.within(damage, 0, [&] {
    for (std::size_t i = 0; i < widgets_.size(); ++i) {
      const Widget& widget = widgets_[i];
      if (widget.draw &&
          std::ranges::any_of(damage, [&](const Box& box) { return box.overlaps(widget.box); })) {
        canvas.within({&widget.box, 1}, 0, [&] { widget.draw(canvas, drawn_[i].touch); });
      }
    }
  });
  return boundsOf(damage);
}

void Stage::move(const Pointer& pointer) {
  pointer_ = pointer.at;
  if (held_ && held_->drag) {
    held_->drag(pointer);
  }
}

bool Stage::isStray(Point at, double seconds) const {
  if (!lastClick_ || std::abs(seconds - lastClick_->seconds) >= kStraySeconds ||
      distanceBetween(at, lastClick_->at) >= kStrayReach) {
    return false;
  }
  const Widget* there = widgetAt(widgets_, lastClick_->at);
  return scene_ != lastClick_->scene || there == nullptr || there->id != lastClick_->id;
}

void Stage::press(Pointer pointer, double seconds) {
  letGo();
  pointer_ = pointer.at;
  if (isStray(pointer.at, seconds)) {
    return;
  }
  const std::optional<Click> first = std::exchange(lastClick_, std::nullopt);
  const Widget* widget = activeAmong(widgets_);
  if (widget == nullptr) {
    return;
  }
  if (first && first->id == widget->id && std::abs(seconds - first->seconds) < kDoubleClickSeconds &&
      distanceBetween(pointer.at, first->at) < kDoubleClickReach) {
    pointer.isSecondClick = true;
  } else {
    lastClick_ = {widget->id, scene_, pointer.at, seconds};
  }
  held_ = *widget;
  if (widget->press) {
    widget->press(pointer);
  }
}

void Stage::release(const Pointer& pointer) {
  pointer_ = pointer.at;
  const std::function<void()> click = held_ && held_->box.contains(pointer.at) ? held_->click : nullptr;
  letGo();
  if (click) {
    click();
  }
}

void Stage::letGo() {
  if (const std::optional<Widget> held = std::exchange(held_, std::nullopt); held && held->release) {
    held->release();
  }
}

void Stage::scroll(const Pointer& pointer, double notchesUp) {
  const auto found = std::ranges::find_if(widgets_.rbegin(), widgets_.rend(), [&](const Widget& widget) {
    return widget.scroll && widget.box.contains(pointer.at);
  });
  if (found != widgets_.rend() && !held_) {
    found->scroll(pointer, notchesUp);
  }
}

}  // namespace wavematch::plugin::gui
