#pragma once

namespace wavematch::plugin::gui {

/// In the window's own units, which are pixels at a scale of 1.
struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  constexpr double right() const { return x + width; }
  constexpr double bottom() const { return y + height; }
  constexpr Point centre() const { return {x + width / 2, y + height / 2}; }
  constexpr bool contains(Point point) const {
    return point.x >= x && point.x < right() && point.y >= y && point.y < bottom();
  }
  constexpr bool overlaps(const Box& other) const {
    return x < other.right() && other.x < right() && y < other.bottom() && other.y < bottom();
  }
  constexpr Box inset(double sides, double ends) const {
    return {x + sides, y + ends, width - 2 * sides, height - 2 * ends};
  }
  /// A strip of its full width, `down` from its top.
  constexpr Box row(double down, double rowHeight) const { return {x, y + down, width, rowHeight}; }
  /// A strip of its full height, `along` from its left.
  constexpr Box column(double along, double columnWidth) const { return {x + along, y, columnWidth, height}; }
  constexpr Box trimmed(double onLeft, double onRight) const {
    return column(onLeft, width - onLeft - onRight);
  }

  bool operator==(const Box&) const = default;
};

}  // namespace wavematch::plugin::gui
