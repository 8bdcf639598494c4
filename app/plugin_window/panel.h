#pragma once

#include "app/plugin_window/chooser_page.h"
#include "app/plugin_window/main_page.h"
#include "app/plugin_window/message_page.h"

namespace wavematch::plugin::gui {

/// All that is inside the window. It knows nothing of the display.
class Panel {
 public:
  /// The clipboard's text is to come to `type`.
  Panel(Instance& instance, double scale, std::function<void()> askForClipboard);
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  ~Panel() = default;

  double scale() const { return canvas_.scale(); }
  void setScale(double scale);
  /// Brings the image up to date. Returns the bounds of what has changed.
  std::optional<Box> refresh();
  cairo_surface_t* image() const { return canvas_.image(); }

  /// For the mouse, with the widgets as they now are.
  Stage& stage();
  void move(const Pointer& pointer) { stage_.move(pointer); }
  /// Ends any gesture, and any typing.
  void letGo();

  bool isTyping() const { return page_ == Page::Chooser && chooser_->isTyping(); }
  void type(std::string_view text);
  void edit(EditKey key);
  /// One file or folder is chosen, as the second sound if it falls on the morph. Several open the chooser
  /// where they are.
  void drop(std::string_view uris, Point at);

 private:
  enum class Page : std::uint8_t { Main, Chooser, Messages };

  void openChooser(SoundSlot slot, const Path& current);
  void openMessages(SoundSlot slot);

  Instance* instance_;
  std::function<void()> askForClipboard_;
  Fonts fonts_;
  Canvas canvas_;
  Page page_ = Page::Main;
  MainPage main_;
  // A page that has closed stays until the next is opened, since its own code closes it.
  std::unique_ptr<ChooserPage> chooser_;
  std::unique_ptr<MessagePage> messages_;
  Stage stage_;
};

}  // namespace wavematch::plugin::gui
