#pragma once

#include <span>

#include "app/plugin_window/geometry.h"
#include "core/model/zones.h"

namespace wavematch::plugin::gui {

/// The keys of the window's keyboard. At its top all are equally wide, and line up with the map's columns.
class KeyLayout {
 public:
  /// A piano's keys, or all if a note lies beyond them.
  explicit KeyLayout(std::span<const Zone> zones = {});

  static bool isBlack(int key);
  int lowest() const { return lowest_; }
  int highest() const { return highest_; }
  Box boxOf(int key) const;
  /// From the left of `low` to the right of `high`, as high as `box`. The outermost keys reach its sides.
  Box columns(int low, int high, const Box& box) const;
  double centreOf(int key) const { return xOf(key + 0.5); }
  /// The nearest, for a point outside.
  int keyAt(Point point) const;

 private:
  double xOf(double semitones) const;

  int lowest_ = 21;
  int highest_ = 108;
};

}  // namespace wavematch::plugin::gui
