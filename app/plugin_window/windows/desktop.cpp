#include "app/plugin_window/desktop.h"

#include <pugl/stub.h>

#include <bit>

#include "app/plugin_window/drop_target.h"
#include "core/system/windows/win32.h"

// After Windows' main header, which it needs.
#include <shellapi.h>

// Pugl's own. A window that is subclassed the usual way would get its letters in the old code page.
LRESULT CALLBACK wndProc(HWND window, UINT message, WPARAM first, LPARAM second);

// Pugl would choose a format for OpenGL, which loads the graphics driver into the host.
extern "C" int wavematchChoosePixelFormat(HDC /*context*/, const PIXELFORMATDESCRIPTOR* /*format*/) {
  return 1;
}
extern "C" BOOL wavematchSetPixelFormat(HDC /*context*/, int /*number*/,
                                        const PIXELFORMATDESCRIPTOR* /*format*/) {
  return TRUE;
}

namespace wavematch::plugin::gui {
namespace {

constexpr const wchar_t* kDropProperty = L"WavematchDropTarget";

HWND windowOf(PuglView* view) {
  return std::bit_cast<HWND>(puglGetNativeView(view));
}

}  // namespace

class DropTarget::Protocol {
 public:
  Protocol(HWND window, Receiver receiver) : window_(window), receiver_(std::move(receiver)) {
    ::SetPropW(window_, kDropProperty, this);
    ::DragAcceptFiles(window_, TRUE);
  }
  Protocol(const Protocol&) = delete;
  Protocol& operator=(const Protocol&) = delete;
  ~Protocol() { ::RemovePropW(window_, kDropProperty); }

  void take(HDROP drop) const {
    std::wstring name(::DragQueryFileW(drop, 0, nullptr, 0), L'\0');
    ::DragQueryFileW(drop, 0, name.data(), name.size() + 1);
    POINT place{};
    ::DragQueryPoint(drop, &place);
    std::string uri = "file:";
    for (const char byte : utf8OfWide(name)) {
      uri += byte == '%' ? std::string("%25") : std::string(1, byte);
    }
    receiver_(uri, {static_cast<double>(place.x), static_cast<double>(place.y)});
  }

 private:
  HWND window_;
  Receiver receiver_;
};

namespace {

LRESULT CALLBACK onWindowMessage(HWND window, UINT message, WPARAM first, LPARAM second) {
  switch (message) {
    case WM_GETDLGCODE:
      return DLGC_WANTALLKEYS;  // While a path is typed, Enter and the arrows are not the host's.
    case WM_DROPFILES:
      if (const auto* target = static_cast<DropTarget::Protocol*>(::GetPropW(window, kDropProperty))) {
        target->take(std::bit_cast<HDROP>(first));
      }
      ::DragFinish(std::bit_cast<HDROP>(first));
      return 0;
    default:
      return wndProc(window, message, first, second);
  }
}

}  // namespace

DropTarget::DropTarget(PuglView* view, Receiver receiver)
    : protocol_(std::make_unique<Protocol>(windowOf(view), std::move(receiver))) {}

DropTarget::~DropTarget() = default;

PuglWorld* newWorld() {
  return puglNewWorld(PUGL_MODULE, 0);
}

bool realise(PuglView* view) {
  // Pugl's backend for Cairo blackens all but the exposed part, and leaks a context each time.
  puglSetBackend(view, puglStubBackend());
  if (puglRealize(view) != PUGL_SUCCESS) {
    return false;
  }
  ::SetWindowLongPtrW(windowOf(view), GWLP_WNDPROC, reinterpret_cast<LONG_PTR>(onWindowMessage));
  return true;
}

void show(PuglView* view) {
  ::ShowWindow(windowOf(view), SW_SHOWNA);
}

void paint(PuglView* view, cairo_surface_t* image, const PuglExposeEvent& area) {
  cairo_surface_flush(image);
  const int width = cairo_image_surface_get_width(image);
  const int height = cairo_image_surface_get_height(image);
  BITMAPINFO format{};
  format.bmiHeader.biSize = sizeof format.bmiHeader;
  format.bmiHeader.biWidth = width;
  format.bmiHeader.biHeight = -height;  // From the top down.
  format.bmiHeader.biPlanes = 1;
  format.bmiHeader.biBitCount = 32;
  HDC context = ::GetDC(windowOf(view));
  const int saved = ::SaveDC(context);
  ::IntersectClipRect(context, area.x, area.y, area.x + area.width, area.y + area.height);
  ::SetDIBitsToDevice(context, 0, 0, width, height, 0, 0, 0, height, cairo_image_surface_get_data(image),
                      &format, DIB_RGB_COLORS);
  ::RestoreDC(context, saved);
  ::ReleaseDC(windowOf(view), context);
}

void flush(PuglView* /*view*/) {}

KeyboardFocus::KeyboardFocus(PuglView* view) : view_(view) {}

void KeyboardFocus::take() {
  lender_ = std::bit_cast<std::uintptr_t>(::SetFocus(windowOf(view_)));
  isTaken_ = true;
}

void KeyboardFocus::giveBackIfLost() {
  if (!puglHasFocus(view_)) {
    isTaken_ = false;
  }
}

void KeyboardFocus::giveBack() {
  if (std::exchange(isTaken_, false) && puglHasFocus(view_)) {
    ::SetFocus(lender_ != 0 ? std::bit_cast<HWND>(lender_) : ::GetParent(windowOf(view_)));
  }
}

}  // namespace wavematch::plugin::gui
