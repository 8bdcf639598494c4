#include "app/plugin_window/panel.h"

#include "app/plugin_window/layout.h"

namespace wavematch::plugin::gui {

Panel::Panel(Instance& instance, double scale, std::function<void()> askForClipboard)
    : instance_(&instance),
      askForClipboard_(std::move(askForClipboard)),
      canvas_(fonts_, layout::kWindow, scale),
      main_(instance, fonts_,
            {[this](SoundSlot slot) { openChooser(slot, instance_->status(slot).file); },
             [this](SoundSlot slot) { openMessages(slot); }}) {}

void Panel::setScale(double scale) {
  canvas_ = Canvas(fonts_, layout::kWindow, scale);
  stage_.forgetDrawing();
}

void Panel::openChooser(SoundSlot slot, const Path& current) {
  const auto close = [this] { page_ = Page::Main; };
  const auto choose = [this, slot, close](const Path& path) {
    close();
    instance_->choose(slot, path);
  };
  chooser_ = std::make_unique<ChooserPage>(fonts_, slot, current,
                                           ChooserPage::Links{choose, close, askForClipboard_});
  chooser_->work();
  page_ = Page::Chooser;
}

void Panel::openMessages(SoundSlot slot) {
  messages_ = std::make_unique<MessagePage>(fonts_, instance_->status(slot), [this] { page_ = Page::Main; });
  page_ = Page::Messages;
}

Stage& Panel::stage() {
  switch (page_) {
    case Page::Main:
      stage_.show(main_.widgets(stage_), "main");
      break;
    case Page::Chooser:
      stage_.show(chooser_->widgets(stage_), chooser_->folder().string());
      break;
    case Page::Messages:
      stage_.show(messages_->widgets(), "messages");
      break;
  }
  return stage_;
}

std::optional<Box> Panel::refresh() {
  if (page_ == Page::Chooser) {
    chooser_->work();
  }
  return stage().draw(canvas_);
}

void Panel::letGo() {
  stage_.letGo();
  if (isTyping()) {
    chooser_->stopTyping();
  }
}

void Panel::type(std::string_view text) {
  if (isTyping()) {
    chooser_->type(text);
  }
}

void Panel::drop(std::string_view uris, Point at) {
  if (!uris.starts_with("file:")) {
    return;
  }
  SoundSlot slot =
      page_ == Page::Main && layout::kMorphCard.contains(at) ? SoundSlot::Second : SoundSlot::First;
  if (page_ == Page::Chooser) {
    slot = chooser_->slot();
  }
  letGo();
  const Path path = pathInText(uris, {}, {});
  if (uris.find("\nfile:") != std::string_view::npos) {
    openChooser(slot, path);
  } else {
    page_ = Page::Main;
    instance_->choose(slot, path);
  }
}

void Panel::edit(EditKey key) {
  if (isTyping()) {
    chooser_->edit(key);
  }
}

}  // namespace wavematch::plugin::gui
