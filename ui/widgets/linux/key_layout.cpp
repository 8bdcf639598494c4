#include "ui/widgets/key_layout.h"

#include <sys/mman.h>
#include <unistd.h>
#include <wayland-client.h>
#include <xkbcommon/xkbcommon-x11.h>

#include <QGuiApplication>
#include <algorithm>
#include <cstring>
#include <span>

#include "ui/widgets/key_places.h"

namespace wavematch::ui {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

xkb_keymap* keymapOfX11(xkb_context* context, xcb_connection_t* connection, quint32& layout) {
  const int device = xkb_x11_get_core_keyboard_device_id(connection);
  xkb_keymap* keymap =
      device < 0 ? nullptr
                 : xkb_x11_keymap_new_from_device(context, connection, device, XKB_KEYMAP_COMPILE_NO_FLAGS);
  if (keymap != nullptr) {
    const Owned<xkb_state> state(xkb_x11_state_new_from_device(keymap, connection, device), xkb_state_unref);
    layout = state ? xkb_state_serialize_layout(state.get(), XKB_STATE_LAYOUT_EFFECTIVE) : 0;
  }
  return keymap;
}

/// A compositor sends its keymap to whoever asks for the keyboard, so a short connection of our own will do.
class WaylandKeymap {
 public:
  static std::string fetch() {
    WaylandKeymap asked;
    if (asked.display_) {
      asked.registry_.reset(wl_display_get_registry(asked.display_.get()));
      wl_registry_add_listener(asked.registry_.get(), &kRegistryListener, &asked);
      // The seat, then its keyboard, then that one's keymap.
      for (int step = 0; step < 3; ++step) {
        wl_display_roundtrip(asked.display_.get());
      }
    }
    return asked.text_;
  }

 private:
  static WaylandKeymap& of(void* self) { return *static_cast<WaylandKeymap*>(self); }

  static void onGlobal(void* self, wl_registry* registry, uint32_t name, const char* kind,
                       uint32_t /*version*/) {
    if (!of(self).seat_ && std::strcmp(kind, wl_seat_interface.name) == 0) {
      of(self).seat_.reset(static_cast<wl_seat*>(wl_registry_bind(registry, name, &wl_seat_interface, 1)));
      wl_seat_add_listener(of(self).seat_.get(), &kSeatListener, self);
    }
  }

  static void onCapabilities(void* self, wl_seat* seat, uint32_t capabilities) {
    if (!of(self).keyboard_ && (capabilities & WL_SEAT_CAPABILITY_KEYBOARD) != 0) {
      of(self).keyboard_.reset(wl_seat_get_keyboard(seat));
      wl_keyboard_add_listener(of(self).keyboard_.get(), &kKeyboardListener, self);
    }
  }

  static void onKeymap(void* self, wl_keyboard* /*keyboard*/, uint32_t /*format*/, int file, uint32_t size) {
    if (void* bytes = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0); bytes != MAP_FAILED) {
      of(self).text_.assign(static_cast<const char*>(bytes), size);
      ::munmap(bytes, size);
    }
    ::close(file);
  }

  static constexpr auto kIgnore = [](auto...) {};
  static constexpr wl_registry_listener kRegistryListener{onGlobal, kIgnore};
  static constexpr wl_seat_listener kSeatListener{onCapabilities, kIgnore};
  static constexpr wl_keyboard_listener kKeyboardListener{onKeymap, kIgnore, kIgnore,
                                                          kIgnore,  kIgnore, kIgnore};

  Owned<wl_display> display_{wl_display_connect(nullptr), wl_display_disconnect};
  Owned<wl_registry> registry_{nullptr, wl_registry_destroy};
  Owned<wl_seat> seat_{nullptr, wl_seat_destroy};
  Owned<wl_keyboard> keyboard_{nullptr, wl_keyboard_destroy};
  std::string text_;
};

std::span<const xkb_keysym_t> symbolsOf(xkb_keymap* keymap, quint32 keycode, quint32 layout, quint32 level) {
  const xkb_keysym_t* symbols = nullptr;
  const int count = xkb_keymap_key_get_syms_by_level(keymap, keycode, layout, level, &symbols);
  return {symbols, static_cast<std::size_t>(count)};
}

}  // namespace

void KeyLayout::read() {
  const Owned<xkb_context> context(xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES), xkb_context_unref);
  xkb_keymap* keymap = nullptr;
  if (!context) {
    return;
  }
  if (QGuiApplication::platformName() == "xcb") {
    const auto* x11 = qGuiApp->nativeInterface<QNativeInterface::QX11Application>();
    keymap = x11 != nullptr ? keymapOfX11(context.get(), x11->connection(), layout_) : nullptr;
  } else if (QGuiApplication::platformName().startsWith("wayland")) {
    const std::string text = WaylandKeymap::fetch();
    keymap = text.empty() ? nullptr
                          : xkb_keymap_new_from_string(context.get(), text.c_str(), XKB_KEYMAP_FORMAT_TEXT_V1,
                                                       XKB_KEYMAP_COMPILE_NO_FLAGS);
  }
  keymap_.reset(keymap, xkb_keymap_unref);
}

bool KeyLayout::gives(const QKeyEvent& press, quint32 layout) const {
  const quint32 keycode = press.nativeScanCode();
  for (quint32 level = 0; level < xkb_keymap_num_levels_for_key(keymap_.get(), keycode, layout); ++level) {
    if (std::ranges::count(symbolsOf(keymap_.get(), keycode, layout, level), press.nativeVirtualKey()) > 0) {
      return true;
    }
  }
  return false;
}

void KeyLayout::learnFrom(const QKeyEvent& press) {
  if (!keymap_ || press.nativeScanCode() == 0 || gives(press, layout_)) {
    return;
  }
  read();
  for (quint32 layout = 0; keymap_ && layout < xkb_keymap_num_layouts(keymap_.get()); ++layout) {
    if (gives(press, layout)) {
      layout_ = layout;
      return;
    }
  }
}

QString KeyLayout::letterAt(char place) const {
  const auto symbols =
      keymap_ ? symbolsOf(keymap_.get(), keycodeOf(place), layout_, 0) : std::span<const xkb_keysym_t>();
  if (symbols.empty()) {
    return QChar(place);
  }
  // A dead key has no letter.
  const char32_t letter = xkb_keysym_to_utf32(symbols.front());
  return letter == 0 ? QString() : QString::fromUcs4(&letter, 1).toUpper();
}

}  // namespace wavematch::ui
