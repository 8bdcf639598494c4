#include "app/plugin_window/key_layout.h"

#include <algorithm>
#include <array>
#include <utility>

#include "app/plugin_window/layout.h"

namespace wavematch::plugin::gui {
namespace {

constexpr double kBlackKeyLength = 0.6;

/// In semitones. C to E share five of them, and F to B seven.
std::pair<double, double> edgesOfWhite(int key) {
  constexpr std::array kPlaces{0, 0, 1, 0, 2, 0, 0, 1, 0, 2, 0, 3};
  const int step = key % 12;
  const double width = step < 5 ? 5.0 / 3 : 7.0 / 4;
  const double left = key - step + (step < 5 ? 0 : 5) + kPlaces.at(step) * width;
  return {left, left + width};
}

}  // namespace

KeyLayout::KeyLayout(std::span<const Zone> zones) {
  if (std::ranges::any_of(zones,
                          [this](const Zone& zone) { return zone.key < lowest_ || zone.key > highest_; })) {
    lowest_ = 0;
    highest_ = kHighestKey;
  }
}

bool KeyLayout::isBlack(int key) {
  const int step = key % 12;
  return step % 2 == (step < 5 ? 1 : 0);
}

double KeyLayout::xOf(double semitones) const {
  const double left = edgesOfWhite(lowest_).first;
  return layout::kKeyboard.x +
         layout::kKeyboard.width * (semitones - left) / (edgesOfWhite(highest_).second - left);
}

Box KeyLayout::boxOf(int key) const {
  const Box& whole = layout::kKeyboard;
  if (isBlack(key)) {
    return columns(key, key, whole.row(0, whole.height * kBlackKeyLength));
  }
  const auto [left, right] = edgesOfWhite(key);
  return {xOf(left), whole.y, xOf(right) - xOf(left), whole.height};
}

Box KeyLayout::columns(int low, int high, const Box& box) const {
  const double left = low <= lowest_ ? box.x : xOf(low);
  const double right = high >= highest_ ? box.right() : xOf(high + 1);
  return {left, box.y, right - left, box.height};
}

int KeyLayout::keyAt(Point point) const {
  point.y = std::max(point.y, layout::kKeyboard.y);
  int white = lowest_;
  for (int key = lowest_; key <= highest_; ++key) {
    const Box box = boxOf(key);
    if (isBlack(key) && box.contains(point)) {
      return key;
    }
    white = !isBlack(key) && point.x >= box.x ? key : white;
  }
  return white;
}

}  // namespace wavematch::plugin::gui
