#include "app/plugin_window/drop_target.h"

// After our own headers, since Xlib's macros take common words.
#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <X11/Xresource.h>
#include <X11/Xutil.h>

#include <algorithm>
#include <array>
#include <span>

namespace wavematch::plugin::gui {
namespace {

constexpr long kXdndVersion = 5;
constexpr long kLongestProperty = 1 << 18;  // In words of four bytes.

XContext dropContext() {
  return XStringToContext("WavematchDropTarget");
}

}  // namespace

/// The target's side of XDND.
class DropTarget::Protocol {
 public:
  Protocol(PuglView* view, Receiver receiver)
      : display_(static_cast<Display*>(puglGetNativeWorld(puglGetWorld(view)))),
        window_(puglGetNativeView(view)),
        receiver_(std::move(receiver)) {
    XChangeProperty(display_, window_, atom("XdndAware"), XA_ATOM, 32, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(&kXdndVersion), 1);
    XSaveContext(display_, window_, dropContext(), reinterpret_cast<XPointer>(this));
  }
  Protocol(const Protocol&) = delete;
  Protocol& operator=(const Protocol&) = delete;
  ~Protocol() { XDeleteContext(display_, window_, dropContext()); }

  /// Returns whether the event was one of a drag.
  bool handle(const XEvent& event) {
    if (event.type == SelectionNotify && event.xselection.selection == atom("XdndSelection")) {
      receive(event.xselection.property);
      return true;
    }
    if (event.type != ClientMessage) {
      return false;
    }
    const XClientMessageEvent& message = event.xclient;
    if (message.message_type == atom("XdndEnter")) {
      enter(message);
    } else if (message.message_type == atom("XdndPosition")) {
      onRoot_ = message.data.l[2];
      answer("XdndStatus", {offersFiles_ ? 1 : 0, 0, 0, actionIf(offersFiles_)});
    } else if (message.message_type == atom("XdndDrop")) {
      XConvertSelection(display_, atom("XdndSelection"), atom("text/uri-list"), atom("XdndSelection"),
                        window_, message.data.l[2]);
    } else {
      return false;
    }
    return true;
  }

 private:
  struct Property {
    std::unique_ptr<unsigned char, int (*)(void*)> bytes{nullptr, XFree};
    unsigned long count = 0;
  };

  Atom atom(const char* name) const { return XInternAtom(display_, name, False); }
  long actionIf(bool accepts) const { return accepts ? static_cast<long>(atom("XdndActionCopy")) : 0; }

  Property read(Window owner, Atom name, int bitsOfItem) const {
    Atom type = 0;
    int bits = 0;
    unsigned long count = 0;
    unsigned long left = 0;
    unsigned char* bytes = nullptr;
    XGetWindowProperty(display_, owner, name, 0, kLongestProperty, False, AnyPropertyType, &type, &bits,
                       &count, &left, &bytes);
    return {{bytes, XFree}, bytes != nullptr && bits == bitsOfItem ? count : 0};
  }

  void enter(const XClientMessageEvent& message) {
    source_ = message.data.l[0];
    const bool hasLongList = (message.data.l[1] & 1) != 0;
    const Property list = hasLongList ? read(source_, atom("XdndTypeList"), 32) : Property();
    const std::span<const long> types =
        hasLongList ? std::span(reinterpret_cast<const long*>(list.bytes.get()), list.count)
                    : std::span<const long>(message.data.l).subspan(2);
    offersFiles_ = std::ranges::count(types, static_cast<long>(atom("text/uri-list"))) > 0;
  }

  void receive(Atom name) {
    const Property uris = name != None ? read(window_, name, 8) : Property();
    answer("XdndFinished", {uris.count > 0 ? 1 : 0, actionIf(uris.count > 0), 0, 0});
    int x = 0;
    int y = 0;
    Window child = 0;
    XTranslateCoordinates(display_, XDefaultRootWindow(display_), window_,
                          static_cast<int>(onRoot_ >> 16 & 0xFFFF), static_cast<int>(onRoot_ & 0xFFFF), &x,
                          &y, &child);
    if (uris.count > 0) {
      receiver_({reinterpret_cast<const char*>(uris.bytes.get()), uris.count},
                {static_cast<double>(x), static_cast<double>(y)});
    }
  }

  void answer(const char* kind, const std::array<long, 4>& words) const {
    XEvent event{};
    event.xclient.type = ClientMessage;
    event.xclient.window = source_;
    event.xclient.message_type = atom(kind);
    event.xclient.format = 32;
    event.xclient.data.l[0] = static_cast<long>(window_);
    std::ranges::copy(words, &event.xclient.data.l[1]);
    XSendEvent(display_, source_, False, NoEventMask, &event);
  }

  Display* display_;
  Window window_;
  Receiver receiver_;
  Window source_ = 0;
  bool offersFiles_ = false;
  long onRoot_ = 0;  ///< The pointer's x and y, in 16 bits each.
};

DropTarget::DropTarget(PuglView* view, Receiver receiver)
    : protocol_(std::make_unique<Protocol>(view, std::move(receiver))) {}

DropTarget::~DropTarget() = default;

/// Pugl is compiled to call this for XNextEvent, since it throws away the events that it does not know.
extern "C" int wavematchNextEvent(Display* display, XEvent* event) {
  const int result = XNextEvent(display, event);
  XPointer protocol = nullptr;
  if (XFindContext(display, event->xany.window, dropContext(), &protocol) == 0 &&
      reinterpret_cast<DropTarget::Protocol*>(protocol)->handle(*event)) {
    event->xany.window = None;
  }
  return result;
}

}  // namespace wavematch::plugin::gui
