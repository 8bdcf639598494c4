#pragma once

#include "app/plugin/instance.h"
#include "app/plugin_window/widgets.h"

namespace wavematch::plugin::gui {

/// A slot's failure and remarks in full.
class MessagePage {
 public:
  MessagePage(Fonts& fonts, const SlotStatus& status, std::function<void()> close);

  Widgets widgets();

 private:
  struct Line {
    std::u32string letters;
    TextStyle style;
  };

  void add(Fonts& fonts, const std::string& message, Colour accent);

  std::string title_;
  std::string subtitle_;
  std::vector<Line> lines_;
  Scrolling scrolling_;
  std::function<void()> close_;
};

}  // namespace wavematch::plugin::gui
