#include "app/plugin_window/desktop.h"

#include <pugl/cairo.h>

// After our own headers, since Xlib's macros take common words.
#include <X11/Xlib.h>
#include <X11/Xlibint.h>

#undef min
#undef max

#include <cstdlib>
#include <string>

namespace wavematch::plugin::gui {
namespace {

constexpr int kErrorCodes = 256;

Display* displayOf(PuglView* view) {
  return static_cast<Display*>(puglGetNativeWorld(puglGetWorld(view)));
}

Bool dropError(Display* /*display*/, XErrorEvent* /*error*/, xError* /*wire*/) {
  return False;
}

/// Pugl does not pass an input method's messages on, and may wait for its server. So it gets Xlib's own,
/// whatever the host has chosen for itself. Its own call to change that choice is compiled out.
class LocalInputMethod {
 public:
  LocalInputMethod() {
    const char* modifiers = XSetLocaleModifiers(nullptr);
    hosts_ = modifiers != nullptr ? modifiers : "";
    if (!hosts_.empty()) {
      XSetLocaleModifiers("@im=none");
    }
  }
  LocalInputMethod(const LocalInputMethod&) = delete;
  LocalInputMethod& operator=(const LocalInputMethod&) = delete;
  ~LocalInputMethod() {
    if (hosts_.empty()) {
      return;
    }
    // Xlib appends these again.
    if (const char* users = std::getenv("XMODIFIERS"); users != nullptr && hosts_.ends_with(users)) {
      hosts_.resize(hosts_.rfind(users));
    }
    XSetLocaleModifiers(hosts_.c_str());
  }

 private:
  std::string hosts_;
};

}  // namespace

extern "C" char* wavematchKeepLocaleModifiers(const char* /*modifiers*/) {
  return nullptr;
}

PuglWorld* newWorld() {
  const LocalInputMethod local;
  PuglWorld* world = puglNewWorld(PUGL_MODULE, 0);
  if (world == nullptr) {
    return nullptr;
  }
  // The host may destroy our window at any time, and its error handler may then end the process. This hook
  // belongs to our connection alone. Cairo needs two errors, to learn that memory cannot be shared.
  for (int code = 1; code < kErrorCodes; ++code) {
    if (code != BadAccess && code != BadRequest) {
      XESetWireToError(static_cast<Display*>(puglGetNativeWorld(world)), code, dropError);
    }
  }
  return world;
}

void flush(PuglView* view) {
  XFlush(displayOf(view));
}

bool realise(PuglView* view) {
  puglSetBackend(view, puglCairoBackend());
  XWindowAttributes attributes{};
  return puglRealize(view) == PUGL_SUCCESS &&
         XGetWindowAttributes(displayOf(view), puglGetNativeView(view), &attributes) != 0;
}

void show(PuglView* view) {
  puglShow(view);
}

void paint(PuglView* view, cairo_surface_t* image, const PuglExposeEvent& area) {
  auto* cairo = static_cast<cairo_t*>(puglGetContext(view));
  cairo_set_source_surface(cairo, image, 0, 0);
  cairo_rectangle(cairo, area.x, area.y, area.width, area.height);
  cairo_fill(cairo);
}

KeyboardFocus::KeyboardFocus(PuglView* view) : view_(view) {
  listen(false);
}

void KeyboardFocus::listen(bool toKeys) {
  // X gives a key to the window under the pointer if that listens, even while its parent has the focus.
  constexpr long kKeys = KeyPressMask | KeyReleaseMask;
  XWindowAttributes attributes{};
  if (XGetWindowAttributes(displayOf(view_), puglGetNativeView(view_), &attributes) != 0) {
    const long mask = attributes.your_event_mask;
    XSelectInput(displayOf(view_), puglGetNativeView(view_), toKeys ? mask | kKeys : mask & ~kKeys);
  }
}

void KeyboardFocus::take() {
  Window lender = 0;
  XGetInputFocus(displayOf(view_), &lender, &lendersFallback_);
  lender_ = lender;
  isTaken_ = true;
  listen(true);
  XSetInputFocus(displayOf(view_), puglGetNativeView(view_), RevertToParent, CurrentTime);
}

void KeyboardFocus::giveBackIfLost() {
  if (isTaken_ && !puglHasFocus(view_)) {
    giveBack();
  }
}

void KeyboardFocus::giveBack() {
  if (!isTaken_) {
    return;
  }
  isTaken_ = false;
  listen(false);
  if (puglHasFocus(view_)) {
    XSetInputFocus(displayOf(view_), lender_, lendersFallback_, CurrentTime);
  }
}

}  // namespace wavematch::plugin::gui
