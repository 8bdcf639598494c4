#include "app/plugin_window/message_page.h"

#include "app/plugin_window/layout.h"
#include "app/plugin_window/wording.h"
#include "core/dsp/text.h"

namespace wavematch::plugin::gui {
namespace {

constexpr Box kMessageText = layout::kMessages.inset(18, 11).trimmed(0, 8);
constexpr double kMessageLine = 18;

}  // namespace

MessagePage::MessagePage(Fonts& fonts, const SlotStatus& status, std::function<void()> close)
    : title_(status.failure.empty() ? counted(std::ssize(status.remarks), "remark") : "What went wrong"),
      subtitle_(status.failure.empty() ? "The sound plays, but you may want to know this."
                                       : "The file, the cause, and the folder that it is in."),
      close_(std::move(close)) {
  if (!status.failure.empty()) {
    add(fonts, status.failure, colours::kRed);
  }
  for (const std::string& remark : status.remarks) {
    add(fonts, remark, colours::kText);
  }
  scrolling_ = {.shown = static_cast<int>(kMessageText.height / kMessageLine),
                .count = static_cast<int>(lines_.size())};
}

void MessagePage::add(Fonts& fonts, const std::string& message, Colour accent) {
  const auto addWrapped = [&](std::string_view text, const TextStyle& style) {
    for (std::u32string& letters : fonts.wrapped(lettersOf(text), style.font, kMessageText.width)) {
      lines_.push_back({std::move(letters), style});
    }
  };
  if (!lines_.empty()) {
    lines_.emplace_back();
  }
  const Complaint complaint = complaintIn(message);
  addWrapped(complaint.subject, {{12, Weight::Bold}, accent});
  addWrapped(complaint.cause, {{12}, colours::kText});
  addWrapped(complaint.folder, {{11}, colours::kFaintText});
}

Widgets MessagePage::widgets() {
  Widgets widgets{backdrop(), heading(layout::kPageTitle, title_, subtitle_), well(layout::kMessages)};
  widgets.push_back(
      {.id = "messages",
       .box = kMessageText,
       .look = std::to_string(scrolling_.first),
       .draw = [this](Canvas& canvas, Touch /*touch*/) {
         for (int row = 0; row < scrolling_.shown && scrolling_.first + row < scrolling_.count; ++row) {
           const Line& line = lines_[scrolling_.first + row];
           canvas.text(line.letters, kMessageText.row(row * kMessageLine, kMessageLine), line.style);
         }
       }});
  addScrolling(widgets, layout::kMessages, scrolling_);
  widgets.push_back(button(layout::kRightAnswer, {.label = "Back", .isPrimary = true}, close_));
  return widgets;
}

}  // namespace wavematch::plugin::gui
