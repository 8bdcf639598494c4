#pragma once

#include <functional>
#include <optional>

#include "app/plugin_window/canvas.h"

namespace wavematch::plugin::gui {

struct Pointer {
  Point at{};
  bool isFine = false;         ///< Shift is down.
  bool isSecondClick = false;  ///< Of a double click.
};

enum class Touch : std::uint8_t { Away, Hover, Press };

/// A part of a page. Pages make theirs anew from what is to be shown, so a widget keeps no state.
struct Widget {
  std::string id{};  ///< Unique on its page.
  Box box{};
  std::string look{};  ///< Differs whenever `draw` would draw something else.
  std::function<void(Canvas&, Touch)> draw{};
  std::string help{};
  std::function<void()> click{};
  // A gesture stays with the widget as it was at the press, and always gets its release.
  std::function<void(const Pointer&)> press{};
  std::function<void(const Pointer&)> drag{};
  std::function<void()> release{};
  std::function<void(const Pointer&, double notchesUp)> scroll{};
};

/// From back to front.
using Widgets = std::vector<Widget>;

/// Hands the mouse to widgets, and draws those that have changed.
class Stage {
 public:
  /// `scene` names the page and what it lists. A double click does not reach from one scene into the next.
  void show(Widgets widgets, std::string scene) {
    widgets_ = std::move(widgets);
    scene_ = std::move(scene);
  }
  /// Returns the bounds of what it has drawn.
  std::optional<Box> draw(Canvas& canvas);
  /// For a new canvas.
  void forgetDrawing() { drawn_.clear(); }
  /// Of the widget that is held or pointed at.
  std::string helpAmong(const Widgets& widgets) const;

  void move(const Pointer& pointer);
  void leave() { pointer_.reset(); }
  void press(Pointer pointer, double seconds);
  void release(const Pointer& pointer);
  /// Ends a gesture with no click.
  void letGo();
  void scroll(const Pointer& pointer, double notchesUp);

 private:
  struct Drawn {
    std::string id;
    Box box;
    std::string look;
    Touch touch;

    bool operator==(const Drawn&) const = default;
  };
  struct Click {
    std::string id;
    std::string scene;
    Point at;
    double seconds;
  };

  const Widget* activeAmong(const Widgets& widgets) const;

  /// Whether the press is the rest of a double click whose first click has changed what lies there.
  bool isStray(Point at, double seconds) const;

  Widgets widgets_;
  std::string scene_;
  std::vector<Drawn> drawn_;
  std::optional<Point> pointer_;
  std::optional<Widget> held_;
  std::optional<Click> lastClick_;
};

}  // namespace wavematch::plugin::gui
