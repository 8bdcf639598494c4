#include "core/dsp/text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace wavematch {

std::string lowerCaseOf(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  });
  return lower;
}

std::string counted(Index count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(std::span<const std::string> items, Index most) {
  if (items.size() < 2) {
    return items.empty() ? "" : items.front();
  }
  const Index shown = std::min(std::ssize(items) - 1, most);
  const Index rest = std::ssize(items) - shown;
  return fmt::format("{} and {}", fmt::join(items.first(shown), ", "),
                     rest == 1 ? items.back() : fmt::format("{} more", rest));
}

}  // namespace wavematch
