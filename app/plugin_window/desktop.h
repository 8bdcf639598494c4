#pragma once

#include <cairo.h>
#include <pugl/pugl.h>

#include <cstdint>

namespace wavematch::plugin::gui {

/// A connection of its own to the display, whose errors are not the host's. Null if there is no display.
PuglWorld* newWorld();

/// Realises the view, ready for `paint`. Returns false if its window could not be made.
bool realise(PuglView* view);
/// It leaves the keys with the host.
void show(PuglView* view);
/// Within an exposure, copies that part of the window's picture to the view.
void paint(PuglView* view, cairo_surface_t* image, const PuglExposeEvent& area);

/// Keys go to the host, except between `take` and `giveBack`.
class KeyboardFocus {
 public:
  /// The view must be realised.
  explicit KeyboardFocus(PuglView* view);

  bool isTaken() const { return isTaken_; }
  void take();
  void giveBack();
  /// If the user has turned to another window, so that it can be taken again.
  void giveBackIfLost();

 private:
  void listen(bool toKeys);

  PuglView* view_;
  std::uintptr_t lender_ = 0;
  int lendersFallback_ = 0;
  bool isTaken_ = false;
};

/// Sends what has been asked of the display.
void flush(PuglView* view);

}  // namespace wavematch::plugin::gui
