#include "core/workflow/instruments/left_out.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace wavematch {
namespace {

constexpr std::size_t kMostListed = 12;

std::string listOf(std::span<const TimeRange> ranges) {
  std::vector<std::string> texts;
  for (const TimeRange& times : ranges.first(std::min(ranges.size(), kMostListed))) {
    texts.push_back(fmt::format("{:.2f} to {:.2f} s", times.start, times.end));
  }
  return fmt::format(
      "{}{}", fmt::join(texts, ", "),
      ranges.size() > kMostListed ? fmt::format(" and {} more", ranges.size() - kMostListed) : "");
}

}  // namespace

std::vector<std::string> leftOutWarningsOn(const Path& file, const Take& take) {
  std::vector<std::string> warnings;
  if (!take.unpitched.empty()) {
    warnings.push_back(
        fmt::format("{}: left out what has no pitch: {}", file.string(), listOf(take.unpitched)));
  }
  if (!take.slight.empty()) {
    warnings.push_back(fmt::format("{}: left out what is too brief or faint for a note: {}", file.string(),
                                   listOf(take.slight)));
  }
  return warnings;
}

}  // namespace wavematch
