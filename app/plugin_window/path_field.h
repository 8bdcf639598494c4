#pragma once

#include "app/plugin_window/stage.h"
#include "core/io/files.h"

namespace wavematch::plugin::gui {

enum class EditKey : std::uint8_t { Left, Right, Home, End, Backspace, Delete, SelectAll, Enter, Escape };

/// What was typed or pasted: a path, with "~", in quotes or as a file URI. A relative one starts from
/// `folder`.
Path pathInText(std::string_view text, const Path& folder, const Path& home);

/// One line of text to edit. At first all of it is selected.
class PathField {
 public:
  explicit PathField(std::string text) : text_(std::move(text)), caret_(text_.size()) {}

  const std::string& text() const { return text_; }
  void insert(std::string_view text);
  void edit(EditKey key);
  Widget widget(const Box& box, Fonts& fonts);

 private:
  std::size_t before(std::size_t place) const;
  std::size_t after(std::size_t place) const;

  std::string text_;
  std::size_t caret_;
  std::size_t firstShown_ = 0;
  bool isSelected_ = true;
};

}  // namespace wavematch::plugin::gui
