#include "app/plugin_window/window.h"

#include <pugl/pugl.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "app/plugin_window/desktop.h"
#include "app/plugin_window/drop_target.h"
#include "app/plugin_window/layout.h"
#include "app/plugin_window/panel.h"

namespace wavematch::plugin {
namespace {

constexpr double kSmallestScale = 0.5;
constexpr double kLargestScale = 4;
constexpr std::uint32_t kLeftButton = 0;

using OwnedWorld = std::unique_ptr<PuglWorld, void (*)(PuglWorld*)>;
using OwnedView = std::unique_ptr<PuglView, void (*)(PuglView*)>;

double usableScale(double scale) {
  return scale > 0 ? std::clamp(scale, kSmallestScale, kLargestScale) : 1;
}

std::optional<gui::EditKey> editKeyOf(const PuglKeyEvent& event) {
  using gui::EditKey;
  switch (event.key) {
    case PUGL_KEY_LEFT:
      return EditKey::Left;
    case PUGL_KEY_RIGHT:
      return EditKey::Right;
    case PUGL_KEY_HOME:
      return EditKey::Home;
    case PUGL_KEY_END:
      return EditKey::End;
    case PUGL_KEY_BACKSPACE:
      return EditKey::Backspace;
    case PUGL_KEY_DELETE:
      return EditKey::Delete;
    case PUGL_KEY_ESCAPE:
      return EditKey::Escape;
    case '\r':
      return EditKey::Enter;
    case 'a':
      return (event.state & PUGL_MOD_CTRL) != 0 ? std::optional(EditKey::SelectAll) : std::nullopt;
    default:
      return std::nullopt;
  }
}

/// No exception may reach the host, or pass through Pugl. What fails leaves the window as it was.
template <typename Work>
bool succeeds(Work work) noexcept {
  try {
    work();
    return true;
  } catch (...) {
    return false;
  }
}

}  // namespace

struct Window::Parts {
  Parts(Instance& instance, std::uintptr_t parent, double scale);

  void resize() const;
  void handle(const PuglEvent& event);
  void handleKey(const PuglKeyEvent& event);
  void acceptText(const PuglDataOfferEvent& offer) const;
  void pasteText(const PuglDataEvent& data);
  void update();

  void letGo();
  void followTyping() const;

  template <typename Event>
  gui::Pointer pointerOf(const Event& event) const {
    return {{event.x / panel.scale(), event.y / panel.scale()}, (event.state & PUGL_MOD_SHIFT) != 0};
  }

  gui::Panel panel;
  OwnedWorld world{gui::newWorld(), puglFreeWorld};
  OwnedView view{nullptr, puglFreeView};
  std::unique_ptr<gui::KeyboardFocus> keyboard;
  std::unique_ptr<gui::DropTarget> drops;
  bool isBusy = false;  ///< A host may run its timers while it is told of an edit.
};

Window::Parts::Parts(Instance& instance, std::uintptr_t parent, double scale)
    : panel(instance, usableScale(scale), [this] { puglPaste(view.get()); }) {
  if (world) {
    view.reset(puglNewView(world.get()));
  }
  if (!view) {
    throw std::runtime_error("there is no display for the plug-in's window");
  }
  puglSetClassName(world.get(), "Wavematch");
  puglSetParentWindow(view.get(), parent);

  puglSetHandle(view.get(), this);
  puglSetEventFunc(view.get(), [](PuglView* source, const PuglEvent* event) {
    const bool handled = succeeds([&] { static_cast<Parts*>(puglGetHandle(source))->handle(*event); });
    return handled ? PUGL_SUCCESS : PUGL_FAILURE;
  });
  resize();
  if (!gui::realise(view.get())) {
    throw std::runtime_error("the plug-in's window could not be made");
  }
  keyboard = std::make_unique<gui::KeyboardFocus>(view.get());
  drops = std::make_unique<gui::DropTarget>(view.get(), [this](std::string_view uris, gui::Point pixel) {
    succeeds([&] { panel.drop(uris, {pixel.x / panel.scale(), pixel.y / panel.scale()}); });
  });
}

void Window::Parts::resize() const {
  const PixelSize size = windowSizeAt(panel.scale());
  const auto width = static_cast<PuglSpan>(size.width);
  const auto height = static_cast<PuglSpan>(size.height);
  puglSetFrame(view.get(), {0, 0, width, height});
  puglSetSizeHint(view.get(), PUGL_DEFAULT_SIZE, width, height);
}

void Window::Parts::handle(const PuglEvent& event) {
  switch (event.type) {
    case PUGL_UPDATE:
      update();
      break;
    case PUGL_EXPOSE:
      gui::paint(view.get(), panel.image(), event.expose);
      break;
    case PUGL_UNMAP:
      letGo();
      break;
    case PUGL_MOTION:
      panel.move(pointerOf(event.motion));
      break;
    case PUGL_POINTER_OUT:
      panel.stage().leave();
      break;
    case PUGL_BUTTON_PRESS:
      if (event.button.button == kLeftButton) {
        keyboard->giveBackIfLost();
        panel.stage().press(pointerOf(event.button), event.button.time);
      }
      break;
    case PUGL_BUTTON_RELEASE:
      if (event.button.button == kLeftButton) {
        panel.stage().release(pointerOf(event.button));
      }
      break;
    case PUGL_SCROLL:
      if (event.scroll.dy != 0) {
        panel.stage().scroll(pointerOf(event.scroll), event.scroll.dy);
      }
      break;
    case PUGL_KEY_PRESS:
      handleKey(event.key);
      break;
    case PUGL_TEXT:
      if (event.text.character >= ' ' && event.text.character != PUGL_KEY_DELETE) {
        panel.type(event.text.string);
      }
      break;
    case PUGL_DATA_OFFER:
      acceptText(event.offer);
      break;
    case PUGL_DATA:
      pasteText(event.data);
      break;
    default:
      break;
  }
}

void Window::Parts::handleKey(const PuglKeyEvent& event) {
  if (const std::optional<gui::EditKey> key = editKeyOf(event)) {
    panel.edit(*key);
  } else if (event.key == 'v' && (event.state & PUGL_MOD_CTRL) != 0) {
    puglPaste(view.get());
  }
}

void Window::Parts::acceptText(const PuglDataOfferEvent& offer) const {
  for (const std::string_view wanted : {"text/uri-list", "text/plain"}) {
    for (std::uint32_t type = 0; type < puglGetNumClipboardTypes(view.get()); ++type) {
      if (puglGetClipboardType(view.get(), type) == wanted) {
        puglAcceptOffer(view.get(), &offer, type);
        return;
      }
    }
  }
}

void Window::Parts::pasteText(const PuglDataEvent& data) {
  std::size_t length = 0;
  if (const void* bytes = puglGetClipboard(view.get(), data.typeIndex, &length)) {
    panel.type({static_cast<const char*>(bytes), length});
  }
}

void Window::Parts::update() {
  const std::optional<gui::Box> changed = panel.refresh();
  if (!changed) {
    return;
  }
  const double scale = panel.scale();
  const double left = std::floor(changed->x * scale);
  const double top = std::floor(changed->y * scale);
  puglPostRedisplayRect(view.get(), {static_cast<PuglCoord>(left), static_cast<PuglCoord>(top),
                                     static_cast<PuglSpan>(std::ceil(changed->right() * scale) - left),
                                     static_cast<PuglSpan>(std::ceil(changed->bottom() * scale) - top)});
}

void Window::Parts::letGo() {
  panel.letGo();
  keyboard->giveBack();
}

void Window::Parts::followTyping() const {
  if (!panel.isTyping()) {
    keyboard->giveBack();
  } else if (!keyboard->isTaken()) {
    keyboard->take();
  }
}

double desktopScale() {
  const OwnedWorld world(gui::newWorld(), puglFreeWorld);
  const OwnedView view(world ? puglNewView(world.get()) : nullptr, puglFreeView);
  return view ? usableScale(puglGetScaleFactor(view.get())) : 1;
}

PixelSize windowSizeAt(double scale) {
  const auto pixelsOf = [scale](double length) {
    return static_cast<int>(std::lround(length * usableScale(scale)));
  };
  return {pixelsOf(gui::layout::kWindow.width), pixelsOf(gui::layout::kWindow.height)};
}

Window::Window(Instance& instance, std::uintptr_t parent, double scale)
    : parts_(std::make_unique<Parts>(instance, parent, scale)) {
  setVisible(true);
}

Window::~Window() {
  succeeds([this] { parts_->letGo(); });
}

void Window::setVisible(bool visible) {
  if (visible) {
    gui::show(parts_->view.get());
  } else {
    succeeds([this] { parts_->letGo(); });
    puglHide(parts_->view.get());
  }
  gui::flush(parts_->view.get());
}

void Window::setScale(double scale) {
  succeeds([&] { parts_->panel.setScale(usableScale(scale)); });
  parts_->resize();
  gui::flush(parts_->view.get());
}

void Window::idle() {
  if (std::exchange(parts_->isBusy, true)) {
    return;
  }
  puglUpdate(parts_->world.get(), 0);
  parts_->followTyping();
  gui::flush(parts_->view.get());
  parts_->isBusy = false;
}

}  // namespace wavematch::plugin
