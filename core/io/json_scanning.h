#pragma once

#include <string_view>

namespace wavematch {

/// Calls `visit(letter, offset)` for each character of a JSON text that lies outside its strings.
template <typename Visit>
void forEachUnquoted(std::string_view text, Visit visit) {
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (quoted || letter == '"') {
      quoted = quoted != (letter == '"');
      i += letter == '\\' ? 1 : 0;
    } else {
      visit(letter, i);
    }
  }
}

}  // namespace wavematch
