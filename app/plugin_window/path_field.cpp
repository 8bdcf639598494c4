#include "app/plugin_window/path_field.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "app/plugin_window/widgets.h"
#include "core/system/paths.h"

namespace wavematch::plugin::gui {
namespace {

constexpr std::size_t kLongestPath = 4096;
constexpr Font kFieldFont{12};

bool continuesLetter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
}

std::string percentDecoded(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const std::string_view digits = text.substr(1, 2);
    unsigned char byte = 0;
    const bool isCoded = text.front() == '%' && digits.size() == 2 &&
                         std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr ==
                             digits.data() + digits.size();
    bytes += isCoded ? static_cast<char>(byte) : text.front();
    text.remove_prefix(isCoded ? 3 : 1);
  }
  return bytes;
}

}  // namespace

Path pathInText(std::string_view text, const Path& folder, const Path& home) {
  constexpr std::string_view kScheme = "file:";
  text = text.substr(0, text.find_first_of("\r\n"));
  if (text.size() > 1 && (text.front() == '"' || text.front() == '\'') && text.back() == text.front()) {
    text = text.substr(1, text.size() - 2);
  }
  Path path = joined(folder, text);
  if (text.starts_with(kScheme)) {
    text.remove_prefix(kScheme.size());
    const std::size_t pastHost = text.starts_with("//") ? text.find('/', 2) : 0;
    const std::string name = percentDecoded(text.substr(std::min(pastHost, text.size())));
    // A drive's letter comes after the slash.
    path = name.starts_with('/') && !isAbsolute(name) ? name.substr(1) : name;
  } else if (text == "~" || text.starts_with("~/")) {
    path = home.string() + std::string(text.substr(1));
  }
  path = normalPath(path);
  return path.has_filename() ? path : path.parent_path();
}

std::size_t PathField::before(std::size_t place) const {
  place -= place > 0 ? 1 : 0;
  while (place > 0 && continuesLetter(text_[place])) {
    --place;
  }
  return place;
}

std::size_t PathField::after(std::size_t place) const {
  place = std::min(place + 1, text_.size());
  while (place < text_.size() && continuesLetter(text_[place])) {
    ++place;
  }
  return place;
}

void PathField::insert(std::string_view text) {
  if (std::exchange(isSelected_, false)) {
    text_.clear();
    caret_ = 0;
  }
  text = text.substr(0, text.find_first_of("\r\n"));
  if (text_.size() + text.size() <= kLongestPath) {
    text_.insert(caret_, text);
    caret_ += text.size();
  }
}

void PathField::edit(EditKey key) {
  if (isSelected_ && (key == EditKey::Backspace || key == EditKey::Delete)) {
    insert("");
    return;
  }
  isSelected_ = key == EditKey::SelectAll;
  switch (key) {
    case EditKey::Left:
      caret_ = before(caret_);
      break;
    case EditKey::Right:
      caret_ = after(caret_);
      break;
    case EditKey::Home:
      caret_ = 0;
      break;
    case EditKey::Backspace: {
      const std::size_t end = std::exchange(caret_, before(caret_));
      text_.erase(caret_, end - caret_);
      break;
    }
    case EditKey::Delete:
      text_.erase(caret_, after(caret_) - caret_);
      break;
    default:
      caret_ = text_.size();
  }
}

Widget PathField::widget(const Box& box, Fonts& fonts) {
  const Box inner = box.inset(10, 6);
  const auto widthUpTo = [this, &fonts](std::size_t end) {
    return fonts.widthOf(std::string_view(text_).substr(firstShown_, end - firstShown_), kFieldFont);
  };
  firstShown_ = std::min(firstShown_, caret_);
  while (widthUpTo(caret_) > inner.width - 12) {
    firstShown_ = after(firstShown_);
  }
  while (firstShown_ > 0 && widthUpTo(text_.size()) < inner.width - 30) {
    firstShown_ = before(firstShown_);
  }
  return {.id = "path field",
          .box = box,
          .look = fmt::format("{} {} {} {}", firstShown_, caret_, isSelected_, text_),
          .draw =
              [box, inner, shown = text_.substr(firstShown_), caret = widthUpTo(caret_),
               isSelected = isSelected_](Canvas& canvas, Touch /*touch*/) {
                canvas.fill(box, colours::kWell, kButtonRadius);
                canvas.outline(box, colours::kBlue, kButtonRadius);
                canvas.fill(isSelected ? inner.column(-1, caret + 2) : inner.column(caret, canvas.hairline()),
                            isSelected ? Colour{0x2F7BB8} : colours::kWhite);
                canvas.text(shown, inner, {kFieldFont});
              },
          .press =
              [this, inner, widthUpTo](const Pointer& pointer) {
                caret_ = std::min(firstShown_, text_.size());
                while (caret_ < text_.size() && inner.x + widthUpTo(caret_) + 3 < pointer.at.x) {
                  caret_ = after(caret_);
                }
                isSelected_ = pointer.isSecondClick;
                caret_ = isSelected_ ? text_.size() : caret_;
              }};
}

}  // namespace wavematch::plugin::gui
