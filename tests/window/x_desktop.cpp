#include "tests/window/x_desktop.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <span>

#include "tests/support/linux/sound_server.h"

// After our own headers, since Xlib's macros take common words.
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/extensions/XRes.h>
#include <X11/extensions/XTest.h>

namespace wavematch::test {

struct XDesktop::Parts {
  Atom atom(const char* name) const { return XInternAtom(display, name, False); }

  void handOver(const XSelectionRequestEvent& request) const {
    if (request.target == atom("TARGETS")) {
      const Atom type = atom("UTF8_STRING");
      XChangeProperty(display, request.requestor, request.property, XA_ATOM, 32, PropModeReplace,
                      reinterpret_cast<const unsigned char*>(&type), 1);
    } else {
      XChangeProperty(display, request.requestor, request.property, request.target, 8, PropModeReplace,
                      reinterpret_cast<const unsigned char*>(offered.data()),
                      static_cast<int>(offered.size()));
    }
    XEvent answer{};
    answer.xselection = {
        SelectionNotify,  0,           True, display, request.requestor, request.selection, request.target,
        request.property, request.time};
    XSendEvent(display, request.requestor, False, NoEventMask, &answer);
  }

  void tell(Window target, const char* kind, const std::array<long, 4>& words) const {
    XEvent event{};
    event.xclient.type = ClientMessage;
    event.xclient.window = target;
    event.xclient.message_type = atom(kind);
    event.xclient.format = 32;
    event.xclient.data.l[0] = static_cast<long>(owner);
    std::ranges::copy(words, &event.xclient.data.l[1]);
    XSendEvent(display, target, False, NoEventMask, &event);
  }

  ScratchFolder home;
  ChildProcess server{
      {"Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"},
      home / ".display"};
  Display* display = nullptr;
  Window owner = 0;  ///< Of what is offered.
  std::string offered;
  Window dropTarget = 0;
  int keysReceived = 0;
};

XDesktop::XDesktop() : parts_(std::make_unique<Parts>()) {
  std::string number;
  const bool started = waitUntil([&] {
    std::ifstream file(home() / ".display");
    return std::getline(file, number) && !file.eof();
  });
  if (!started) {
    throw std::runtime_error("Xvfb did not start");
  }
  ::setenv("DISPLAY", (":" + number).c_str(), 1);
  ::setenv("HOME", home().c_str(), 1);
  for (const char* name : {"XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"}) {
    ::unsetenv(name);
  }
  parts_->display = XOpenDisplay(nullptr);
  if (parts_->display == nullptr) {
    throw std::runtime_error("Xvfb does not answer");
  }
  parts_->owner =
      XCreateSimpleWindow(parts_->display, XDefaultRootWindow(parts_->display), 0, 0, 1, 1, 0, 0, 0);
}

XDesktop::~XDesktop() {
  XCloseDisplay(parts_->display);
}

const Path& XDesktop::home() const {
  return parts_->home.path();
}

WindowId XDesktop::makeWindow(const Box& box) {
  Display* display = parts_->display;
  const Window window = XCreateSimpleWindow(display, XDefaultRootWindow(display), static_cast<int>(box.x),
                                            static_cast<int>(box.y), static_cast<unsigned>(box.width),
                                            static_cast<unsigned>(box.height), 0, 0, 0);
  XSelectInput(display, window, KeyPressMask);
  XMapWindow(display, window);
  XSetInputFocus(display, window, RevertToParent, CurrentTime);
  serve();
  return window;
}

void XDesktop::destroy(WindowId window) {
  XDestroyWindow(parts_->display, window);
  serve();
}

WindowId XDesktop::childOf(WindowId window) {
  Window root = 0;
  Window parent = 0;
  Window* children = nullptr;
  unsigned count = 0;
  XQueryTree(parts_->display, window, &root, &parent, &children, &count);
  const Window child = count > 0 ? *children : 0;
  XFree(children);
  return child;
}

Box XDesktop::boxOf(WindowId window) {
  XWindowAttributes is{};
  XGetWindowAttributes(parts_->display, window, &is);
  return {1.0 * is.x, 1.0 * is.y, 1.0 * is.width, 1.0 * is.height};
}

WindowId XDesktop::focus() {
  Window window = 0;
  int fallback = 0;
  XGetInputFocus(parts_->display, &window, &fallback);
  return window;
}

int XDesktop::countResources() {
  int clientCount = 0;
  XResClient* clients = nullptr;
  XResQueryClients(parts_->display, &clientCount, &clients);
  int sum = clientCount;
  for (const XResClient& client : std::span(clients, clientCount)) {
    int typeCount = 0;
    XResType* types = nullptr;
    XResQueryClientResources(parts_->display, client.resource_base, &typeCount, &types);
    for (const XResType& type : std::span(types, typeCount)) {
      sum += static_cast<int>(type.count);
    }
    XFree(types);
  }
  XFree(clients);
  return sum;
}

std::vector<std::uint32_t> XDesktop::pixels(const Box& box) {
  XImage* image = XGetImage(parts_->display, XDefaultRootWindow(parts_->display), static_cast<int>(box.x),
                            static_cast<int>(box.y), static_cast<unsigned>(box.width),
                            static_cast<unsigned>(box.height), AllPlanes, ZPixmap);
  const std::span words(reinterpret_cast<const std::uint32_t*>(image->data),
                        static_cast<std::size_t>(image->width) * image->height);
  std::vector<std::uint32_t> colours(words.begin(), words.end());
  XDestroyImage(image);
  for (std::uint32_t& colour : colours) {
    colour &= 0xFFFFFFU;
  }
  return colours;
}

void XDesktop::moveMouse(Point to) {
  XTestFakeMotionEvent(parts_->display, 0, static_cast<int>(to.x), static_cast<int>(to.y), CurrentTime);
}

void XDesktop::setButton(int button, bool down) {
  XTestFakeButtonEvent(parts_->display, button, down ? True : False, CurrentTime);
}

void XDesktop::setKey(const std::string& name, bool down) {
  XTestFakeKeyEvent(parts_->display, XKeysymToKeycode(parts_->display, XStringToKeysym(name.c_str())),
                    down ? True : False, CurrentTime);
}

void XDesktop::copy(const std::string& text) {
  parts_->offered = text;
  XSetSelectionOwner(parts_->display, parts_->atom("CLIPBOARD"), parts_->owner, CurrentTime);
}

void XDesktop::drop(const std::string& uris, WindowId target, Point at) {
  constexpr long kVersion = 5L << 24;
  parts_->offered = uris;
  parts_->dropTarget = target;
  XSetSelectionOwner(parts_->display, parts_->atom("XdndSelection"), parts_->owner, CurrentTime);
  parts_->tell(target, "XdndEnter", {kVersion, static_cast<long>(parts_->atom("text/uri-list")), 0, 0});
  parts_->tell(target, "XdndPosition",
               {0, static_cast<long>(at.x) << 16 | static_cast<long>(at.y), CurrentTime,
                static_cast<long>(parts_->atom("XdndActionCopy"))});
}

void XDesktop::serve() {
  // By its second answer, the server has sent the other clients the events that we have caused.
  XSync(parts_->display, False);
  XSync(parts_->display, False);
  while (XPending(parts_->display) > 0) {
    XEvent event{};
    XNextEvent(parts_->display, &event);
    if (event.type == KeyPress) {
      ++parts_->keysReceived;
    } else if (event.type == SelectionRequest) {
      parts_->handOver(event.xselectionrequest);
    } else if (event.type == ClientMessage && event.xclient.message_type == parts_->atom("XdndStatus") &&
               (event.xclient.data.l[1] & 1) != 0) {
      parts_->tell(parts_->dropTarget, "XdndDrop", {0, CurrentTime, 0, 0});
    }
  }
}

int XDesktop::keysReceived() const {
  return parts_->keysReceived;
}

}  // namespace wavematch::test
